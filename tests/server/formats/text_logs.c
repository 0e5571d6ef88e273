/* Text logs as files, with the user's choices of columns. */

#include "server/base/json.h"
#include "server/formats/record_writer.h"
#include "tests/server/reading.h"

typedef struct {
    read_result end;
    problem error;
    buffer json, warnings, sensors;
} outcome;

/* `columns` is JSON, or NULL. The result holds until the next call. */
static outcome *read_file(span text, const char *columns) {
    static outcome last;
    last.json.size = last.warnings.size = last.sensors.size = 0;
    json_t *choices = columns ? json_loads(columns, 0, NULL) : NULL;
    FILE *file = tmpfile();
    ASSERT(file && fwrite(text.start, 1, text.length, file) == text.length);
    ASSERT(fseek(file, 0, SEEK_SET) == 0);
    const log_options options = {.columns = choices};
    log_reader *reader = log_reader_open_file(file, NULL, &options, &last.error);
    ASSERT_THAT(reader, "%s", last.error.detail);
    const record *next;
    while ((last.end = log_reader_next(reader, &next, &last.error)) == READ_RECORD)
        record_write_json(&last.json, next);
    json_write(&last.warnings, log_reader_notes(reader)->warnings);
    json_write(&last.sensors, log_reader_notes(reader)->sensors);
    log_reader_close(reader);
    fclose(file);
    json_decref(choices);
    return &last;
}

/* Tests write ' for ", to be legible. The result holds until the next call. */
static const char *quoted(const char *text) {
    static char out[2048];
    text_format(out, sizeof out, "%s", text);
    for (char *at = out; (at = strchr(at, '\'')) != NULL;)
        *at = '"';
    return out;
}

static outcome *gives(const char *text, const char *columns, const char *json) {
    outcome *got = read_file(span_of(text), columns ? quoted(columns) : NULL);
    ASSERT_THAT(got->end == READ_END, "%s: %s", text, got->error.detail);
    ck_assert_str_eq(buffer_text(&got->json), quoted(json));
    return got;
}

static void refuses(const char *text, const char *columns, const char *words) {
    const outcome *got = read_file(span_of(text), columns ? quoted(columns) : NULL);
    ASSERT_THAT(got->end == READ_FAILED, "%s was read", text);
    ASSERT_CONTAINS(got->error.detail, words);
}

TEST(a_foreign_table_is_read_by_its_chosen_columns) {
    outcome *got =
        gives(sample("logger.csv").start,
              "{'date':'date:dmy','t':'Time','wheel.v':'Speed','ranges.front':'Front:cm'}",
              "{'t':1766280000.5,'wheel':{'v':0.25},'ranges':{'front':0.35}}\n"
              "{'t':1766280001,'wheel':{'v':0.5},'ranges':{'front':12.5}}\n");
    ASSERT_CONTAINS(buffer_text(&got->warnings), "Remarks");
    ASSERT_CONTAINS(buffer_text(&got->warnings), "line 7");
}

TEST(a_choice_that_cannot_be_met_says_what_can) {
    const char *table = sample("logger.csv").start;
    refuses(table, NULL, "--column 't=Time'");
    refuses(table, "{'t':'Clock'}", "\"Date\", \"Time\", \"Speed (km/h)\", \"Front\"");
    refuses(table, "{'t':'Time','wheel.v':'Speed:kg'}", "m/s, cm/s");
    refuses(table, "{'t':'Time','wheel.w':'Speed'}", "cannot be in \"km/h\"");
    refuses(table, "{'t':'Time','whel.v':'Speed'}", "not a member");
    refuses(table, "{'t':'Time','fields.a':'Front:cm'}", "leave out the unit");
    refuses("a,b,b\n1,2,3\n", "{'t':'a','wheel.v':'b'}", "several columns");
    refuses("t,wheel.v\n01/02/2025 10:00,1\n", NULL, "dmy (day first)");
    refuses("t,wheel.v\n13/13/2025 10:00,1\n", "{'t':'t:mdy'}", "no time in \"mdy\"");
}

TEST(times_keep_their_microseconds_in_any_unit) {
    static const char *const cases[][3] = {{"ms", "1766280000123.456", "1766280000.123456"},
                                           {"us", "9007199254740993", "9007199254.740993"},
                                           {"ns", "1766280000123456501", "1766280000.123457"},
                                           {"ns", "1766280000123456499", "1766280000.123456"},
                                           {"min", "1.5", "90"},
                                           {"serial", "46012.0555555556", "1766280000"},
                                           {"clock", "1:02:03.5", "3723.5"},
                                           {"dmy", "2/1/1970 0:00", "86400"},
                                           {"mdy", "2/1/70 12:00:01 AM", "2678401"},
                                           {"mdy", "12/21/2025 1:20 PM", "1766323200"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        char text[80], columns[40], json[40];
        text_format(text, sizeof text, "a:b,other\n%s,1\n", cases[i][1]);
        text_format(columns, sizeof columns, "{'t':'a:b:%s'}", cases[i][0]);
        text_format(json, sizeof json, "{'t':%s}\n", cases[i][2]);
        gives(text, columns, json);
    }
}

TEST(units_come_from_the_user_the_title_or_a_row_of_them) {
    const char *const expected = "{'t':2,'wheel':{'v':0.5,'w':3.141592653589793}}\n";
    gives("t [ms],wheel.v (cm/s),wheel.w [\xb0/s]\n2000,50,180\n", NULL, expected);
    gives("t,wheel.v,wheel.w\n-,[mm/s],deg/s\n2,500,180\n", NULL, expected);
    gives("t,v (odd),wheel.v,wheel.w\ns,odd,,deg/s\n2,1.8,7,180\n", "{'wheel.v':'v:km/h'}",
          expected);
    gives("t,x,h\n0,10,90\n", "{'pose.x':'x:ft','pose.y':'x:in','pose.theta':'h:compass'}",
          "{'t':0,'pose':{'x':3.048,'y':0.254,'theta':0}}\n");
    gives("t,scans.a.start,scans.a.step,scans.a.ranges (mm)\n0,1,2,\"[1500,null]\"\n", NULL,
          "{'t':0,'scans':{'a':{'start':1,'step':2,'ranges':[1.5,null]}}}\n");
    refuses("t,wheel.v\ns,furlongs\n0,1\n", NULL, "furlongs");
}

TEST(a_table_reads_the_same_however_it_is_saved) {
    static const char *const forms[] = {
        "sep=;\nt;fields.a\n1;-1.234,5\n",
        "[Run 7]\nT,25\n\nt,fields.a\n1,\"-1,234.5\"\n",
        "# t,fields.a\n1,\u22121234.5\n# end, for now",
        "t\tfields.a\twheel.v\n1\t-1\u202f234,5\tNA\nt\tfields.a\twheel.v\n",
        "```csv\nt,fields.a,Remarks\n1,-1'234.5,fine\nExported by the logger\nSum:,-1234.5\n```\n",
        "// run 7\n[{\"T\": 1, \"Fields\": {\"a\": -1234.5,},}, /* no more */ ]",
        "```\n{\"t\": 1, \"fields\": {\"a\": -1234.5}}\n\ufeff```"};
    for (size_t i = 0; i < LENGTH(forms); i++)
        gives(forms[i], NULL, "{'t':1,'fields':{'a':-1234.5}}\n");
}

TEST(thousands_are_read_only_where_the_file_shows_them) {
    gives("t;fields.a\n0;1.234.567\n1;2.500\n", NULL,
          "{'t':0,'fields':{'a':1234567}}\n{'t':1,'fields':{'a':2500}}\n");
    gives("t,values.a\n0,192.168.100.200\n", NULL, "{'t':0,'values':{'a':'192.168.100.200'}}\n");
    refuses("t;fields.a\n0;2.500\n1;1.234,5\n", NULL, "thousands");
    refuses("t;fields.a\n0;12,34,5\n", NULL, "must be a number");
}

TEST(nothing_is_left_out_or_guessed_in_silence) {
    refuses("t,wheel.v\n0,1\n#DIV/0!,2\n", NULL, "line 3");
    refuses("t,wheel.v\n0,1\n,2\n", NULL, "is missing");
    refuses("t,wheel.v,whel.w\n0,1,2\n", NULL, "--column 'MEMBER=whel.w'");
    refuses("t,values.a,values.b\n,x,y\n", NULL, "is missing");
    refuses("{\"t\": \"1\"}", NULL, "no quotes");
    refuses("t,Speed\n0,1\n", NULL, "--column 'MEMBER=Speed'");
    assert_refused("t,wheel.v,Remarks\n0,1,fine\n", 1, "Remarks");
    assert_refused("t,wheel.v\n0,1\nTotal,1\n", 3, "Total");
    outcome *got = gives("T,VALUES.A\n0,\xe9\n", NULL, "{'t':0,'values':{'A':'\u00e9'}}\n");
    ASSERT_CONTAINS(buffer_text(&got->warnings), "capitals");
    ASSERT_CONTAINS(buffer_text(&got->warnings), "Windows-1252");
}

TEST(utf16_needs_no_mark_under_a_title_in_another_script) {
    static const char text[] = "\x1b\x04\x43\x04\n\0t\0\n\0\x37\0\n\0";
    ck_assert_str_eq(buffer_text(&read_file((span){text, 14}, NULL)->json), "{\"t\":7}\n");
}

TEST(a_description_may_have_comments_and_last_commas) {
    problem error;
    json_t *read =
        json_read_object(span_of("// a\n{\"a\": \"x,]//\\\"\", /* b */ \"b\": [1,],\n}"), &error);
    ck_assert_str_eq(json_string_value(json_object_get(read, "a")), "x,]//\"");
    ASSERT(json_array_size(json_object_get(read, "b")) == 1);
    json_decref(read);
    ASSERT(!json_read_object(span_of("/*\n*/{\"a\": [,]}"), &error) && error.line == 2);
    ASSERT(!json_read_object(span_of("{\"a\": \"\xf1\xf2\"}"), &error));
    ASSERT_CONTAINS(error.detail, "save the file as UTF-8");
}

TEST(carmen_gives_each_scan_once_and_places_sensors_from_the_front_scanner) {
    outcome *got =
        gives(sample("survey.clf").start, NULL,
              "{'t':50,'odometry':{'x':1,'y':2,'theta':0}}\n"
              "{'t':50.1,'pose':{'x':1.25,'y':2,'theta':0},'odometry':{'x':1,'y':2,'theta':0},"
              "'scans':{'laser':{'start':-1,'step':1,'ranges':[1.5,'inf',60]}}}\n"
              "{'t':50.2,'odometry':{'x':1,'y':2,'theta':0},"
              "'scans':{'rear_laser':{'start':-0.5,'step':1,'ranges':[2,'inf']}}}\n"
              "{'t':50.3,'ranges':{'sonar0':1.1,'sonar1':2.2}}\n"
              "{'t':50.5,'gnss':{'lat':-33.5,'lon':-70.75}}\n"
              "{'t':50.6,'odometry':{'x':1,'y':2,'theta':0},"
              "'values':{'true_theta':0.5,'true_x':11,'true_y':12}}\n");
    ck_assert_str_eq(
        buffer_text(&got->sensors),
        quoted("{'laser':{'kind':'scanner','max':81.92},"
               "'rear_laser':{'kind':'scanner','x':-0.75,'theta':3,'max':5.6},"
               "'sonar0':{'kind':'sonar','y':0.1,'theta':0.5,'max':4,'beam':0.26},"
               "'sonar1':{'kind':'sonar','x':-0.25,'y':-0.1,'theta':-1.5,'max':4,'beam':0.26}}"));
}

TEST(carmen_describes_no_sensor_that_a_station_would_refuse) {
    outcome *got = gives("PARAM robot_max_sonar 5e4\nSONAR 26 1 1.5 4000 0.1 7 1 h 1\n", NULL,
                         "{'t':1,'ranges':{'sonar0':1.5}}\n");
    ck_assert_str_eq(buffer_text(&got->sensors),
                     quoted("{'sonar0':{'kind':'sonar','y':0.1,'theta':0.716815}}"));
}

TEST(carmen_scans_with_no_poses_are_placed_by_parameters) {
    outcome *got =
        gives("PARAM robot_frontlaser_offset 0.25\nPARAM laser_laser3_fov 2\n"
              "TRUEPOS 5 6 1 0 0 0 1 h 1\nRAWLASER1 0 -1 2 1 8 0 0 1 3 0 2 h 2\n"
              "LASER3 3 1 2 3 3 h 3\n",
              NULL,
              "{'t':1,'pose':{'x':5,'y':6,'theta':1},'odometry':{'x':0,'y':0,'theta':0}}\n"
              "{'t':2,'scans':{'laser':{'start':-1,'step':1,'ranges':[3]}}}\n"
              "{'t':3,'scans':{'laser3':{'start':-1,'step':1,'ranges':[1,2,3]}}}\n");
    ASSERT_CONTAINS(buffer_text(&got->sensors), quoted("'laser':{'kind':'scanner','x':0.25,"));
    ASSERT_CONTAINS(buffer_text(&got->warnings), "where laser3 sits");
}

TEST(carmen_counts_a_scan_once_when_its_scanner_starts_late) {
    buffer text = {0};
    buffer_printf(&text, "PARAM a 1\n#%*s\n", (int)(3 * MIB), "");
    for (int t = 1; t <= 2; t++)
        buffer_printf(&text,
                      "RAWLASER1 0 0 0 0 8 0 0 1 3 0 %d h 0\n"
                      "ROBOTLASER1 0 0 0 0 8 0 0 1 3 0 0 0 0 0 0 0 0 0 0 %d h 0\n",
                      t, t);
    gives(buffer_text(&text), NULL,
          "{'t':1,'scans':{'laser':{'start':0,'step':0,'ranges':[3]}}}\n"
          "{'t':2,'pose':{'x':0,'y':0,'theta':0},'odometry':{'x':0,'y':0,'theta':0},"
          "'scans':{'laser':{'start':0,'step':0,'ranges':[3]}}}\n");
    buffer_release(&text);
}

TEST_EACH(mutated_files_are_read_or_refused_by_line, 2) {
    static const char marks[] = "\"(),;.-e09[]:# \r\n\xe9";
    const span whole = sample(turn ? "survey.clf" : "logger.csv");
    const size_t head = turn ? 17 : 70; /* Left alone, so that the format shows. */
    for (int i = 0; i < 300; i++) {
        char text[4096];
        memcpy(text, whole.start, whole.length);
        for (int changes = 0; changes < 3; changes++)
            text[head + pick(whole.length - head)] = marks[pick(sizeof marks)];
        const outcome *got =
            read_file((span){text, whole.length},
                      turn ? NULL : quoted("{'date':'Date:dmy','t':'Time','ranges.a':'Front:cm'}"));
        ASSERT_THAT(got->end == READ_END || got->error.line > 0, "%s", got->error.detail);
    }
}
