import { driving, eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";

/** Stands between the page and its WebSocket, so that a test decides how long a gap lasts. */
async function interceptLink({ page }: Visit) {
  const link = { refusing: false, connections: 0, mutedUpTo: 0 };
  await page.routeWebSocket(/\/live$/, (socket) => {
    if (link.refusing) return socket.close();
    const number = ++link.connections;
    socket.connectToServer().onMessage((message) => {
      if (number > link.mutedUpTo) socket.send(message);
    });
  });
  return link;
}

consoleTests("reconnection", {
  async "complaint 4: a killed station is noticed, and what happened in the gap appears"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", driving(0, 10));
    const link = await interceptLink(visit);
    await visit.open("yard");

    visit.allowFailedRequests();
    link.refusing = true;
    await station.kill();
    await page.getByText("Connection to the station lost").waitFor();
    await shows(visit.region("Fleet"), /Out of date/);

    await station.start();
    await station.push("yard", "r1", driving(10, 10, 0));
    link.refusing = false;
    await shows(visit.banner, /Entrapment · r1/);
    await visit.linkStatus("Connected").waitFor();
    await page.getByText("Connection to the station lost").waitFor({ state: "detached" });

    // Only a series that was fetched again knows the middle of the gap.
    const area = visit.region("Mobility").locator(".u-over");
    await eventually(async () => {
      const box = await area.boundingBox();
      if (!box) return false;
      await area.hover({ position: { x: box.width * 0.75, y: 20 } });
      return /t = 1[45]\.\d s[\s\S]*Entrapped\s+\d+%/.test(
        await visit.region("Mobility").innerText(),
      );
    });
  },

  async "complaint 4: after a sleep the mute socket is replaced, and plots and alerts revive"(
    visit,
  ) {
    await visit.station.push("yard", "r1", driving(0, 10));
    const link = await interceptLink(visit);
    await visit.open("yard");
    const plot = await visit.inspect("Values");
    await shows(plot, /100 samples/);

    link.mutedUpTo = link.connections;
    await visit.station.push("yard", "r1", driving(10, 10, 0));
    await shows(visit.banner, /Entrapment · r1/);
    await shows(plot, /t = 19\.9 s[\s\S]*200 samples/);
  },

  async "a rover whose estimates are behind, or have stopped, says so"(visit) {
    const { page, station } = visit;
    let trouble = {};
    await page.routeWebSocket(/\/live$/, (socket) =>
      socket.connectToServer().onMessage((text) => {
        const message = JSON.parse(String(text));
        Object.assign(message.state ?? {}, trouble);
        socket.send(JSON.stringify(message));
      }),
    );
    await station.push("yard", "r1", driving(0, 1));
    await visit.open("yard");
    const stages: [object, RegExp][] = [
      [{ pending: 900 }, /Recomputing: 900 records behind/],
      [{ failure: "the disk is full" }, /Estimates have stopped: the disk is full/],
      [{}, /^(?![\s\S]*(Recomputing|have stopped))/],
    ];
    for (const [index, [members, expected]] of stages.entries()) {
      trouble = members;
      await station.push("yard", "r1", driving(1 + index, 1));
      await shows(visit.region("Fleet"), expected);
    }
  },
});
