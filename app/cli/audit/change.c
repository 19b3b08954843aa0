#include "audit/change.h"

#include "find.h"

#include <fluxlens/search.h>
#include <fluxlens/table.h>
#include <string.h>

enum {
    MAX_RECORD_SIZE = 1 << 17,
    MAX_FILE_SIZE = 16 << 20,
    MIN_CELL_NS = 100,
    MAX_CELL_NS = 100000
};

static struct {
    char *output, *accession, *operator_name, *text;
    char *bytes, *at, *reading, *candidate, *fit;
    gboolean vouch;
    char *cell_ns, *size;
    char *name, *first, *last, *length;
} given;

const GOptionEntry cli_change_options[] = {
    CLI_TEXT_OPTION("accession", 0, &given.accession, "Set the accession number; \"\" for none",
                    "TEXT"),
    CLI_TEXT_OPTION("operator", 0, &given.operator_name, "Say who is working on the disk", "NAME"),
    CLI_TEXT_OPTION("text", 0, &given.text, "A note, a layout’s declaration, or a repair’s reason",
                    "TEXT"),
    CLI_TEXT_OPTION("reading", 0, &given.reading, "repair: start from this reading", "NUMBER"),
    CLI_TEXT_OPTION("candidate", 0, &given.candidate, "repair: start from this candidate",
                    "NUMBER"),
    CLI_TEXT_OPTION("bytes", 0, &given.bytes, "repair: put in these bytes", "HEX"),
    CLI_TEXT_OPTION("at", 0, &given.at, "repair: at this offset of the payload, not at 0",
                    "OFFSET"),
    CLI_TEXT_OPTION("fit", 0, &given.fit,
                    "repair: give this byte the value that satisfies the checksum", "OFFSET"),
    CLI_FLAG_OPTION("vouch", 0, &given.vouch,
                    "repair: answer for the bytes, whatever the checksum says"),
    CLI_TEXT_OPTION("cell-ns", 0, &given.cell_ns, "track: the length of a cell, half a bit", "NS"),
    CLI_TEXT_OPTION("size", 0, &given.size, "track: the size of its records", "BYTES"),
    CLI_TEXT_OPTION("name", 0, &given.name, "file: its new name", "NAME"),
    CLI_TEXT_OPTION("first", 0, &given.first, "file: its first record", "PLACE"),
    CLI_TEXT_OPTION("last", 0, &given.last, "file: its last record", "PLACE"),
    CLI_TEXT_OPTION("length", 0, &given.length, "file: its true length", "BYTES"),
    CLI_TEXT_OPTION("output", 'o', &given.output, "Save the audit here instead", "FILE"),
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    const FlxDisk *disk;
    const FlxAudit *audit;
    const char *operand; /* or NULL */
} Change;

const char *cli_change_output(void)
{
    return given.output;
}

static const FlxRecord *find_record(const FlxDisk *disk, const char *text, GError **error)
{
    CliSpot spot;
    if (!cli_find_spot(disk, text, &spot, error))
        return NULL;
    if (!spot.record)
        cli_misuse(error, "“%s” is a track. Name a %s, as TRACK:NUMBER.", text,
                   disk->medium->record_word);
    return spot.record;
}

static const FlxFile *find_file(const FlxDisk *disk, const char *name, GError **error)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    return cli_find_files(disk, name, files, error) ? files->pdata[0] : NULL;
}

/* Sets `payload` to the bytes that a repair starts from; zeros stay where there are none. */
static bool start_payload(const FlxRecord *record, uint8_t *payload, GError **error)
{
    const char *choice = given.reading ? given.reading : given.candidate;
    const GPtrArray *list = given.reading ? record->readings : record->candidates;
    const FlxReading *start = flx_record_payload(record) ? record->best : NULL;
    uint32_t number = 0;
    if (given.reading && given.candidate)
        return cli_misuse(error, "--reading and --candidate contradict each other.");
    if (choice && !list->len)
        return cli_misuse(error, "There is no %s to start from.",
                          given.reading ? "reading" : "candidate");
    if (!cli_parse_number(given.reading ? "--reading" : "--candidate", choice, 1, list->len,
                          &number, error))
        return false;
    start = choice ? list->pdata[number - 1] : start;
    if (start && (start->payload_size != record->size || start->status == FLX_STATUS_BLANK))
        return cli_misuse(error, "That reading does not have the %u bytes that are needed.",
                          record->size);
    if (start)
        memcpy(payload, start->frame + start->payload_offset, record->size);
    return true;
}

static bool type_bytes(const FlxRecord *record, uint8_t *payload, GError **error)
{
    uint32_t at = 0;
    if (!cli_parse_number("--at", given.at, 0, record->size - 1, &at, error))
        return false;
    g_autoptr(GBytes) bytes = flx_hex_parse(given.bytes ? given.bytes : "", error);
    const size_t count = bytes ? g_bytes_get_size(bytes) : 0;
    if (!bytes)
        return false;
    if (count > record->size - at)
        return cli_misuse(error, "Only %u bytes fit from offset %u on.", record->size - at, at);
    if (!flx_record_payload(record) && count < record->size && !given.vouch)
        return cli_misuse(
            error, "Nothing was read there: give all %u bytes, or --vouch for zeros in the rest.",
            record->size);
    if (count)
        memcpy(payload + at, g_bytes_get_data(bytes, NULL), count);
    return true;
}

static bool fit_byte(const FlxDisk *disk, const FlxRecord *record, uint8_t *payload, GError **error)
{
    uint32_t offset = 0;
    if (!cli_parse_number("--fit", given.fit, 0, record->size - 1, &offset, error))
        return false;
    const int32_t value = flx_edit_fit_byte(disk, record, payload, offset);
    if (value == FLX_NONE)
        return cli_misuse(error, "No value of byte %u satisfies a stored checksum.", offset);
    payload[offset] = (uint8_t)value;
    return true;
}

static FlxAudit *repair(const Change *change, GError **error)
{
    const FlxRecord *record = find_record(change->disk, change->operand, error);
    if (!record)
        return NULL;
    if (!record->size || !(given.bytes || given.reading || given.candidate || given.fit)) {
        cli_misuse(error, record->size ? "A repair needs --bytes, --reading, --candidate or --fit."
                                       : "Its size is not known: set the track’s first.");
        return NULL;
    }
    g_autofree uint8_t *bytes = g_malloc0(record->size);
    if (!start_payload(record, bytes, error) || !type_bytes(record, bytes, error) ||
        (given.fit && !fit_byte(change->disk, record, bytes, error)))
        return NULL;
    g_autoptr(GBytes) payload = g_bytes_new(bytes, record->size);
    const FlxEdit edit = {FLX_EDIT_RECORD, flx_place_of_record(record), .text = given.text,
                          .payload = payload};
    const FlxEditDetails details = {.vouched = given.vouch, .fitted = given.fit != NULL};
    return flx_audit_with_details(change->audit, change->disk, &edit, &details);
}

/* A record that has no edit yet is vouched for as it stands. */
static FlxAudit *vouch(const Change *change, GError **error)
{
    const FlxRecord *record = find_record(change->disk, change->operand, error);
    if (!record)
        return NULL;
    const FlxPlace place = flx_place_of_record(record);
    FlxAudit *audit = flx_audit_with_vouching(change->audit, place, true);
    if (audit)
        return audit;
    g_autoptr(GArray) unread = flx_record_unread_ranges(record);
    if (!flx_record_payload(record) || unread->len) {
        cli_misuse(error, "Bytes that were not read cannot be vouched for: repair them first.");
        return NULL;
    }
    g_autoptr(GBytes) payload = g_bytes_new(flx_record_payload(record), record->size);
    const FlxEdit edit = {FLX_EDIT_RECORD, place, .text = given.text, .payload = payload};
    return flx_audit_with_details(change->audit, change->disk, &edit,
                                  &(FlxEditDetails){.vouched = true});
}

static FlxAudit *unvouch(const Change *change, GError **error)
{
    const FlxRecord *record = find_record(change->disk, change->operand, error);
    FlxAudit *audit =
        record ? flx_audit_with_vouching(change->audit, flx_place_of_record(record), false) : NULL;
    if (record && !audit)
        cli_misuse(error, "The audit has no edit of “%s”.", change->operand);
    return audit;
}

static FlxAudit *set_track(const Change *change, GError **error)
{
    const FlxTrack *track = cli_find_track(change->disk, change->operand, error);
    FlxEdit edit = {.kind = FLX_EDIT_TRACK};
    uint32_t cell_ns = 0;
    if (!track ||
        !cli_parse_number("--cell-ns", given.cell_ns, MIN_CELL_NS, MAX_CELL_NS, &cell_ns, error) ||
        !cli_parse_number("--size", given.size, 1, MAX_RECORD_SIZE, &edit.record_size, error))
        return NULL;
    if (!track->passes->len || (!cell_ns && !edit.record_size)) {
        cli_misuse(error, track->passes->len ? "A track needs --cell-ns, --size or both."
                                             : "There is no flux of that track.");
        return NULL;
    }
    edit.place = flx_place_of_track(track);
    edit.cell_ns = cell_ns;
    return flx_audit_with(change->audit, &edit);
}

static bool read_bounds(const FlxDisk *disk, FlxEdit *edit, GError **error)
{
    if (!given.first || !given.last)
        return given.first == given.last || cli_misuse(error, "--first and --last go together.");
    const FlxRecord *first = find_record(disk, given.first, error);
    const FlxRecord *last = first ? find_record(disk, given.last, error) : NULL;
    if (!last)
        return false;
    edit->has_bounds = true;
    edit->first = flx_place_of_record(first);
    edit->last = flx_place_of_record(last);
    g_autoptr(GPtrArray) records = flx_edit_bounded_records(disk, edit->first, edit->last, error);
    return records != NULL;
}

static bool check_file_change(const FlxDisk *disk, const FlxFile *file, GError **error)
{
    const FlxFile *namesake = given.name ? flx_disk_find_file(disk, given.name) : NULL;
    if (!file->inferred && !file->remnant)
        return cli_misuse(error, "Only an inferred file or a remnant can be named or bounded.");
    if (given.name && (!*given.name || (namesake && namesake != file)))
        return cli_misuse(error, "The name must not be empty, nor another file’s.");
    return given.name || given.first || given.last || given.length ||
           cli_misuse(error, "A file needs --name, --first and --last, or --length.");
}

/* What is not given stays as an earlier edit set it. */
static FlxAudit *set_file(const Change *change, GError **error)
{
    const FlxFile *file = find_file(change->disk, change->operand, error);
    if (!file || !check_file_change(change->disk, file, error))
        return NULL;
    const char *name = flx_edit_file_name(change->disk, file);
    const FlxEdit *earlier =
        flx_audit_find(change->audit, FLX_EDIT_FILE, flx_place_of_disk(), name);
    FlxEdit edit = earlier ? *earlier : (FlxEdit){.kind = FLX_EDIT_FILE, .file = name};
    FlxEditDetails details = *flx_audit_details(change->audit, &edit);
    edit.text = given.name ? given.name : edit.text;
    details.length = given.first ? 0 : details.length;
    if (!read_bounds(change->disk, &edit, error) ||
        !cli_parse_number("--length", given.length, 1, MAX_FILE_SIZE, &details.length, error))
        return NULL;
    return flx_audit_with_details(change->audit, change->disk, &edit, &details);
}

/* The operand is a file if the disk has one of that name, and otherwise a place. */
static FlxAudit *add_note(const Change *change, GError **error)
{
    FlxEdit edit = {FLX_EDIT_NOTE, flx_place_of_disk(), .text = given.text};
    const char *subject = change->operand;
    FlxPlace place;
    if (subject && !flx_disk_find_file(change->disk, subject) &&
        flx_place_parse(subject, &place, NULL)) {
        CliSpot spot;
        if (!cli_find_spot(change->disk, subject, &spot, error))
            return NULL;
        edit.place =
            spot.record ? flx_place_of_record(spot.record) : flx_place_of_track(spot.track);
    } else if (subject) {
        const FlxFile *file = find_file(change->disk, subject, error);
        if (!file)
            return NULL;
        edit.file = flx_edit_file_name(change->disk, file);
    }
    return flx_audit_with(change->audit, &edit);
}

static FlxAudit *set_layout(const Change *change, GError **error)
{
    const FlxFile *file = find_file(change->disk, change->operand, error);
    g_autoptr(FlxFileLayout) layout =
        file ? flx_layout_parse(change->disk, file, given.text, error) : NULL;
    if (!layout)
        return NULL;
    const FlxEdit edit = {.kind = FLX_EDIT_LAYOUT,
                          .file = flx_edit_file_name(change->disk, file),
                          .text = given.text};
    return flx_audit_with_details(change->audit, change->disk, &edit,
                                  &(FlxEditDetails){.origin = layout->origin});
}

static FlxAudit *remove_edit(const Change *change, GError **error)
{
    const uint32_t count = flx_audit_count(change->audit);
    uint32_t number = 0;
    if (!(count || cli_misuse(error, "The audit has no edits.")) ||
        !cli_parse_number("remove", change->operand, 1, count, &number, error))
        return NULL;
    return flx_audit_without(change->audit, flx_audit_edit(change->audit, number - 1));
}

typedef struct {
    const char *name;
    const char *operand; /* NULL when it may be left out */
    const char *options; /* those that it takes, each between spaces */
    bool needs_text;
    FlxAudit *(*run)(const Change *change, GError **error);
} Action;

static const Action actions[] = {
    {"repair", "PLACE", " text reading candidate bytes at fit vouch ", false, repair},
    {"vouch", "PLACE", " text ", false, vouch},
    {"unvouch", "PLACE", "", false, unvouch},
    {"track", "TRACK", " cell-ns size ", false, set_track},
    {"file", "FILE", " name first last length ", false, set_file},
    {"layout", "FILE", " text ", true, set_layout},
    {"note", NULL, " text ", true, add_note},
    {"remove", "NUMBER", "", false, remove_edit},
};

/* An option that would be ignored is a mistake that the user should hear of. */
static bool check_options(const Action *action, GError **error)
{
    for (const GOptionEntry *option = cli_change_options; option->long_name; option++) {
        const bool is_given = option->arg == G_OPTION_ARG_NONE
                                  ? *(gboolean *)option->arg_data != FALSE
                                  : *(char **)option->arg_data != NULL;
        g_autofree char *word = g_strconcat(" ", option->long_name, " ", NULL);
        if (is_given && !strstr(" accession operator output ", word) &&
            !(action && strstr(action->options, word)))
            return cli_misuse(error, "--%s does not go with %s.", option->long_name,
                              action ? action->name : "listing the audit: name an action");
    }
    return !action || !action->needs_text || (given.text && *given.text) ||
           cli_misuse(error, "%s needs --text.", action->name);
}

static FlxAudit *with_labels(const FlxAudit *audit)
{
    g_autoptr(FlxAudit) numbered =
        given.accession ? flx_audit_with_accession(audit, given.accession) : flx_audit_ref(audit);
    return given.operator_name ? flx_audit_with_operator(numbered, given.operator_name)
                               : g_steal_pointer(&numbered);
}

FlxAudit *cli_change_audit(CliRequest *request, const FlxDisk *disk, const FlxAudit *audit,
                           GError **error)
{
    const char *name = cli_take_operand(request);
    const Action *action = NULL;
    for (size_t i = 0; name && i < G_N_ELEMENTS(actions); i++)
        action = g_str_equal(actions[i].name, name) ? &actions[i] : action;
    g_autoptr(FlxAudit) labelled = with_labels(audit);
    const Change change = {disk, labelled, cli_take_operand(request)};
    if (name && !action)
        cli_misuse(error, "There is no action called “%s”.", name);
    else if (action && action->operand && !change.operand)
        cli_misuse(error, "%s needs a %s.", name, action->operand);
    else if (cli_check_no_operands(request, error) && check_options(action, error))
        return action ? action->run(&change, error) : g_steal_pointer(&labelled);
    return NULL;
}
