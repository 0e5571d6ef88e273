#include "server/base/schema.h"
#include "server/base/json.h"
#include "tests/unit/unit.h"

typedef struct {
    int count;
    struct {
        double size;
    } inner;
} example;

static bool read_example(const char *text, example *out, problem *error) {
    static const schema_member inner[] = {{"size", SCHEMA_NUMBER, 0, .low = 0, .high = 9}, {0}};
    static const schema_member members[] = {
        {SCHEMA_FIELD(example, count, SCHEMA_INTEGER), .high = 5, .required = true},
        {SCHEMA_FIELD(example, inner, SCHEMA_OBJECT), .members = inner},
        {0}};
    json_t *object = json_read_object(span_of(text), error);
    const bool read = object && schema_read(members, object, "", out, error);
    json_decref(object);
    return read;
}

TEST(null_keeps_the_default) {
    example got = {.inner.size = 4};
    problem error;
    ASSERT(read_example("{\"count\":2,\"inner\":{\"size\":null}}", &got, &error));
    ASSERT(got.count == 2 && got.inner.size == 4);
}

TEST(a_refusal_names_the_member) {
    static const char *const cases[][2] = {{"{}", "count"},
                                           {"{\"count\":1.5}", "count"},
                                           {"{\"count\":1,\"inner\":{\"size\":10}}", "inner.size"},
                                           {"{\"count\":1,\"inner\":{\"side\":1}}", "inner.side"}};
    for (int i = 0; i < LENGTH(cases); i++) {
        problem error;
        ASSERT(!read_example(cases[i][0], &(example){0}, &error));
        ck_assert_str_eq(error.member, cases[i][1]);
    }
}

TEST(a_choice_is_read_in_any_case_and_kept_in_one) {
    static const char *const bodies[] = {"earth", "mars", NULL};
    static const schema_member members[] = {{"body", SCHEMA_CHOICE, 0, .choices = bodies}, {0}};
    json_t *object = json_pack("{s:s}", "body", " Mars");
    problem error;
    int body = 0;
    ASSERT(schema_read(members, object, "", &body, &error) && body == 1);
    ck_assert_str_eq(json_string_value(json_object_get(object, "body")), "mars");
    json_decref(object);
}
