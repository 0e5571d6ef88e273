import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Size, useSize } from "../ui/use-size";
import { ZoomButtons } from "../ui/ZoomButtons";

const MARGIN = 16; // pixels
const ZOOM_STEP = 1.25;
/** Until the user zooms, a large picture scrolls rather than shrink past reading. */
const LEAST_READABLE = 0.75;
const LEAST_SCALE = 0.05;
const GREATEST_SCALE = 2;
const GREATEST_FITTED = 1.15;

/** A finger scrolls by itself; this lets a mouse do the same. */
function drag(event: PointerEvent) {
  const pane = event.currentTarget as HTMLElement;
  if (pane.hasPointerCapture(event.pointerId)) pane.scrollBy(-event.movementX, -event.movementY);
}

function grab(event: PointerEvent) {
  const [pane, target] = [event.currentTarget as HTMLElement, event.target as HTMLElement];
  // The pane itself is the target only on its scroll bars.
  if (event.pointerType === "mouse" && target !== pane && !target.closest("button"))
    pane.setPointerCapture(event.pointerId);
}

function scaleToFit(content: Size, room: Size) {
  const [across, down] = [room.width - 2 * MARGIN - 1, room.height - 2 * MARGIN - 1];
  return Math.min(across / content.width, down / content.height, GREATEST_FITTED);
}

/** Shows something of a known size, to be scrolled, dragged and zoomed. */
export function Pane(props: { label: string; content: Size; children: ComponentChildren }) {
  const { label, content, children } = props;
  const [frame, pane] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const fitted = scaleToFit(content, useSize(frame));
  const [wanted, setWanted] = useState<number | "fit" | null>(null);
  const unbounded = wanted === "fit" ? fitted : (wanted ?? Math.max(fitted, LEAST_READABLE));
  const scale = Math.min(Math.max(unbounded, LEAST_SCALE), GREATEST_SCALE);

  // What is in the middle, as shares of the whole, stays there through a zoom.
  const middle = useRef({ x: 0, y: 0.5 });
  const zoomTo = (next: number | "fit") => {
    if (!pane.current) return;
    const { scrollLeft, scrollTop, clientWidth, clientHeight, scrollWidth, scrollHeight } =
      pane.current;
    middle.current = {
      x: (scrollLeft + clientWidth / 2) / scrollWidth,
      y: (scrollTop + clientHeight / 2) / scrollHeight,
    };
    setWanted(next);
  };
  useLayoutEffect(() => {
    if (!pane.current) return;
    const { clientWidth, clientHeight, scrollWidth, scrollHeight } = pane.current;
    const { x, y } = middle.current;
    pane.current.scrollTo(x * scrollWidth - clientWidth / 2, y * scrollHeight - clientHeight / 2);
  }, [wanted]);

  const scaled = { width: `${content.width * scale}px`, height: `${content.height * scale}px` };
  return (
    <div class="pane" ref={frame}>
      <div
        class="pane-scroller"
        ref={pane}
        tabIndex={0}
        role="group"
        aria-label={label}
        onPointerDown={grab}
        onPointerMove={drag}
      >
        <div class="pane-ground" style={{ padding: `${MARGIN}px` }}>
          <div style={scaled}>
            <div class="pane-content" style={{ transform: `scale(${scale})` }}>
              {children}
            </div>
          </div>
        </div>
      </div>
      <ZoomButtons
        zoom={(steps) => zoomTo(scale * ZOOM_STEP ** steps)}
        fit={() => zoomTo("fit")}
        fitting={scale === fitted}
      />
    </div>
  );
}
