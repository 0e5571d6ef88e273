#include "server/cli/station.h"

#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

#include "server/base/clock.h"

static sigset_t stop_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    /* Under nohup it is ignored, and blocking it would bring it back. */
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaddset(&signals, SIGHUP);
    return signals;
}

static pthread_t main_thread;

static void pass_to_main_thread(int number) {
    pthread_kill(main_thread, number);
}

static void prepare_signals(void) {
    const sigset_t signals = stop_signals();
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    /* A library may have started threads before main(), and those have not blocked them. */
    main_thread = pthread_self();
    for (int number = 1; number <= SIGTERM; number++)
        if (sigismember(&signals, number))
            sigaction(
                number,
                &(struct sigaction){.sa_handler = pass_to_main_thread, .sa_flags = SA_RESTART},
                NULL);
    /* A client that hangs up, or a file at its size limit, is an error to handle and not an end. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* Left to itself, glibc keeps a solve's large arrays in each thread's heap after they are freed. */
static void prepare_heap(void) {
#ifdef M_MMAP_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, (int)MIB);
    mallopt(M_TRIM_THRESHOLD, (int)(4 * MIB));
#endif
}

void station_await_signal(void) {
    const sigset_t signals = stop_signals();
    int received;
    sigwait(&signals, &received);
}

static bool open_listener(station *self, const station_options *options, problem *error) {
    if (listener_open(&options->address, &self->listening, error))
        return true;
    endpoint any_port = options->address;
    text_format(any_port.port, sizeof any_port.port, "0");
    return options->any_port_will_do && error->kind == PROBLEM_CONFLICT &&
           listener_open(&any_port, &self->listening, error);
}

static void spread_news(void *context) {
    const api *parts = context;
    http_server_wake(parts->server);
    notifier_wake(parts->notifier);
}

static void report_lapse(void *context) {
    mission_alerts_changed(context);
}

static bool start_parts(station *self, const station_options *options, problem *error) {
    api *parts = &self->api;
    parts->storage = store_open(options->folder, error);
    if (!parts->storage || !open_listener(self, options, error))
        return false;
    parts->server = http_server_create(self->listening.socket, api_app(parts), error);
    if (!parts->server || !gate_init(&parts->gate, parts->storage, getenv("CAIRN_ADMIN_TOKEN"),
                                     options->link_life, self->link_code, error))
        return false;
    parts->mission = mission_open(parts->storage, options->sleep_after, error);
    if (!parts->mission)
        return false;
    parts->uploads = uploads_open(parts->mission, options->folder, error);
    parts->notifier =
        parts->uploads ? notifier_start(parts->storage, report_lapse, parts->mission, error) : NULL;
    if (!parts->notifier)
        return false;
    mission_on_alert(parts->mission, spread_news, parts);
    /* The token comes last: it is shown once, so no failure may follow it. */
    return http_server_start(parts->server, error) &&
           gate_issue_first(&parts->gate, self->first_token, error);
}

bool station_start(station *self, const station_options *options, problem *error) {
    prepare_signals();
    prepare_heap();
    *self = (station){.api.started_at = clock_wall()};
    if (start_parts(self, options, error))
        return true;
    station_stop(self);
    return false;
}

void station_stop(station *self) {
    api *parts = &self->api;
    if (parts->mission) {
        mission_interrupt(parts->mission);
        mission_on_alert(parts->mission, NULL, NULL);
    }
    http_server_destroy(parts->server);
    uploads_close(parts->uploads);
    notifier_stop(parts->notifier);
    mission_close(parts->mission);
    store_close(parts->storage);
}
