#include "server/http/pattern.h"

bool pattern_match(const char *pattern, const char *path, path_parameters *found) {
    found->count = 0;
    while (*pattern) {
        if (*pattern != '{') {
            if (*pattern++ != *path++)
                return false;
            continue;
        }
        const span name = {pattern + 1, strcspn(pattern + 1, "}")};
        pattern += name.length + 2;
        const char stops[] = {'/', *pattern, 0};
        const span value = {path, strcspn(path, stops)};
        if (value.length == 0 || found->count == PARAMETER_LIMIT)
            return false;
        found->at[found->count].name = name;
        found->at[found->count++].value = value;
        path += value.length;
    }
    return *path == 0;
}
