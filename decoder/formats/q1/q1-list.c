/* Q1-Emulator's disk: a Python file with `data = [track, ...]`, each track a list that alternates
 * [0x9e, track, record] and [0x9b, byte, ...]. Older ones keep a track to a file, and `data` is
 * then that track. */
#include "formats/q1/q1-entry.h"
#include "formats/q1/q1-framing.h"
#include "formats/q1/q1-images.h"
#include "formats/q1/q1-scanner.h"
#include "model/build.h"
#include "model/container.h"
#include "model/fail.h"

#include <string.h>

enum { PROBE_SIZE = 1 << 16, ID_SIZE = 3 };

typedef struct {
    FlxPlace place;
    uint32_t line;
    int32_t named_track; /* as its ID has it */
    FlxReading *reading; /* NULL for an ID alone */
} Item;

typedef struct {
    const FlxCapture *capture;
    Q1Scanner scanner;
    GArray *items; /* Item: the disk gets none unless the whole list makes sense */
    int32_t track; /* FLX_NONE when the IDs alone say */
    bool awaits_data;
    uint32_t strays; /* fields that fit nowhere */
    uint32_t stray_line;
    const char *stray_cause; /* of the first */
    GError **error;
} Parser;

/* Gives how many brackets are open at the first number, or 0 when that is no mark. */
static uint32_t depth_of_first_id(Q1Scanner scanner)
{
    uint32_t depth = 0;
    for (;;) {
        if (q1_scanner_take(&scanner, '['))
            depth++;
        else if (depth && q1_scanner_take(&scanner, ']'))
            depth--;
        else if (!q1_scanner_take(&scanner, ','))
            break;
    }
    uint8_t mark = 0;
    return q1_scanner_take_byte(&scanner, &mark) && (mark == Q1_ID_MARK || mark == Q1_DATA_MARK)
               ? depth
               : 0;
}

static FlxMatch probe(const char *name G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    Q1Scanner scanner = q1_scanner_start(bytes, MIN(size, PROBE_SIZE));
    return q1_scanner_find_assignment(&scanner, "data") && depth_of_first_id(scanner) >= 2
               ? FLX_MATCH_LIKELY
               : FLX_MATCH_NONE;
}

/* "t7.py" or "disk-track_07.py", but not "disk7.py", which is likelier to be a whole disk. */
static char *set_name(const char *name)
{
    static const char *const words[] = {"track", "trk", "t"};
    const char *end = strrchr(name, '.');
    if (!end || g_ascii_strcasecmp(end, ".py") != 0)
        return NULL;
    const char *digits = end;
    while (digits > name && g_ascii_isdigit(digits[-1]))
        digits--;
    const char *word_end = digits > name && strchr("_-", digits[-1]) ? digits - 1 : digits;
    for (size_t i = 0; digits < end && end - digits <= 3 && i < G_N_ELEMENTS(words); i++) {
        const size_t length = strlen(words[i]);
        if ((size_t)(word_end - name) < length)
            continue;
        const char *word = word_end - length;
        if (g_ascii_strncasecmp(word, words[i], length) == 0 &&
            (word == name || !g_ascii_isalpha(word[-1])))
            return g_strndup(name, (gsize)(word - name));
    }
    return NULL;
}

static bool pass_over(Parser *parser, const char *cause)
{
    if (!parser->strays++) {
        parser->stray_line = parser->scanner.line;
        parser->stray_cause = cause;
    }
    parser->awaits_data = false;
    return true;
}

static bool fail(Parser *parser, const char *complaint)
{
    return flx_fail(parser->capture->name, parser->error, FLX_ERROR_CORRUPT,
                    "cannot be read at line %u: %s.", parser->scanner.line, complaint);
}

static bool fail_expecting(Parser *parser, const char *wanted)
{
    g_autofree char *found = q1_scanner_describe(&parser->scanner);
    g_autofree char *complaint = g_strdup_printf("expected %s, but found %s", wanted, found);
    return fail(parser, complaint);
}

static bool parse_list(Parser *parser, bool (*parse_item)(Parser *parser, void *data), void *data)
{
    if (!q1_scanner_take(&parser->scanner, '['))
        return fail_expecting(parser, "“[”");
    while (!q1_scanner_take(&parser->scanner, ']')) {
        if (!parse_item(parser, data))
            return false;
        if (!q1_scanner_take(&parser->scanner, ',') && q1_scanner_peek(&parser->scanner) != ']')
            return fail_expecting(parser, "“,” or “]”");
    }
    return true;
}

typedef struct {
    uint8_t bytes[1 + Q1_MAX_RECORD_SIZE];
    uint32_t size;
    bool is_zeros; /* after the mark */
    bool is_too_long;
} Field;

static bool parse_byte(Parser *parser, void *data)
{
    Field *field = data;
    if (field->size == sizeof field->bytes) {
        field->is_too_long = true;
        field->size--;
    }
    if (!q1_scanner_take_byte(&parser->scanner, &field->bytes[field->size]))
        return fail_expecting(parser, "a number from 0 to 255");
    field->is_zeros = !field->size || (field->is_zeros && !field->bytes[field->size]);
    field->size++;
    return true;
}

static bool add_id(Parser *parser, const Field *field)
{
    if (field->size != ID_SIZE)
        return pass_over(parser, "an ID must be [0x9e, track, record]");
    parser->awaits_data = false;
    if (q1_scanner_comment_is(&parser->scanner, Q1_LIST_EMPTY))
        return true;
    const int32_t track = parser->track == FLX_NONE ? field->bytes[1] : parser->track;
    if (track >= Q1_TRACK_LIMIT)
        return pass_over(parser, "a Q1 disk has no track beyond 153");
    const Item item = {{track, 0, field->bytes[2]}, parser->scanner.line, field->bytes[1], NULL};
    g_array_append_val(parser->items, item);
    parser->awaits_data = true;
    return true;
}

static bool add_data(Parser *parser, const Field *field)
{
    if (!parser->awaits_data)
        return pass_over(parser, "this data has no ID before it");
    if (field->size < 2)
        return pass_over(parser, "this data has no bytes");
    if (field->is_too_long)
        return pass_over(parser, "this data has more than 511 bytes");
    const uint32_t size = field->size - 1;
    FlxReading *reading =
        flx_reading_new(parser->capture, field->bytes + 1, size, (FlxRange){0, size});
    if (field->is_zeros && q1_scanner_comment_is(&parser->scanner, Q1_LIST_BLANK))
        reading->status = FLX_STATUS_BLANK;
    g_array_index(parser->items, Item, parser->items->len - 1).reading = reading;
    parser->awaits_data = false;
    return true;
}

static bool parse_field(Parser *parser, void *data G_GNUC_UNUSED)
{
    Field field = {.size = 0};
    if (!parse_list(parser, parse_byte, &field))
        return false;
    if (field.bytes[0] == Q1_ID_MARK)
        return add_id(parser, &field);
    if (field.bytes[0] == Q1_DATA_MARK)
        return add_data(parser, &field);
    return pass_over(parser, "a field must begin with 0x9e for an ID or 0x9b for data");
}

static bool parse_track(Parser *parser, void *data G_GNUC_UNUSED)
{
    parser->track++;
    parser->awaits_data = false;
    return parse_list(parser, parse_field, NULL);
}

static void check_item(FlxDisk *disk, const Item *item, FlxRecord *record)
{
    if (item->named_track != item->place.track) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "wrong-track", item->place,
                         "The ID on line %u names track %d.", item->line, item->named_track);
    }
    if (!item->reading) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "id-without-data", item->place,
                         "The ID on line %u has no data after it.", item->line);
    } else if (record->best && record->best->capture == item->reading->capture &&
               !flx_reading_same_payload(record->best, item->reading)) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "rival-readings", item->place,
                         "Line %u gives this record again, with other bytes.", item->line);
        item->reading->status = FLX_STATUS_GUESSED;
        ((FlxReading *)record->best)->status = record->status = FLX_STATUS_GUESSED;
    }
}

static void add_item(FlxDisk *disk, Item *item)
{
    FlxTrack *track = flx_disk_ensure_track(disk, item->place.track, 0);
    const uint32_t size = item->reading ? item->reading->payload_size : 0;
    FlxRecord *record = flx_track_ensure_record(track, item->place.record, size);
    record->has_id = true;
    record->id = (FlxRecordId){item->named_track, FLX_NONE, item->place.record, 0};
    check_item(disk, item, record);
    if (item->reading)
        flx_record_add_reading(record, g_steal_pointer(&item->reading));

    /* Numbers that are passed over are records that should exist. */
    for (int32_t number = item->place.record; size && number-- > 0;) {
        FlxRecord *before = flx_track_ensure_record(track, number, size);
        if (before->best)
            break;
        before->size = size;
    }
}

static void clear_item(void *item)
{
    flx_reading_free(((Item *)item)->reading);
}

static bool read_list(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));
    g_array_set_clear_func(items, clear_item);
    Parser parser = {.capture = capture,
                     .scanner = q1_scanner_start(bytes, size),
                     .items = items,
                     .track = FLX_NONE,
                     .error = error};
    q1_scanner_find_assignment(&parser.scanner, "data");
    const bool is_one_track = depth_of_first_id(parser.scanner) == 2;
    if (!parse_list(&parser, is_one_track ? parse_field : parse_track, NULL))
        return false;

    for (guint i = 0; i < items->len; i++)
        add_item(disk, &g_array_index(items, Item, i));
    if (parser.strays) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "stray-field", flx_place_of_disk(),
                         "In %s, %u %s passed over, from line %u: %s.", capture->name,
                         parser.strays, parser.strays == 1 ? "field is" : "fields are",
                         parser.stray_line, parser.stray_cause);
    }
    if (q1_scanner_peek(&parser.scanner) != Q1_SCAN_END) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "ignored-code", flx_place_of_disk(),
                         "%s goes on after its list, from line %u. That part was not read, and "
                         "nothing in the file is ever run.",
                         capture->name, parser.scanner.line);
    }
    return true;
}

const FlxContainer flx_container_q1_list = {
    .name = "Q1-Emulator list",
    .probe = probe,
    .set_name = set_name,
    .format = "q1",
    .read = read_list,
};
