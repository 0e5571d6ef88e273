#include "server/formats/log_inspection.h"

#include "server/base/json.h"

json_t *log_inspect(const char *path, const log_options *options, const log_watcher *watcher,
                    problem *error) {
    log_reader *reader = log_reader_open_path(path, options, error);
    size_t count = 0;
    const record *next;
    read_result result = READ_FAILED;
    while (reader && (result = log_reader_next(reader, &next, error)) == READ_RECORD &&
           log_watcher_tell(watcher, ++count, reader, error))
        continue;
    log_reader_close(reader);
    return result == READ_END || result == READ_CUT_OFF
               ? json_pack("{s:I}", "records", (json_int_t)count)
               : NULL;
}
