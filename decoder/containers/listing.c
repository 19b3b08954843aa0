#include "containers/listing.h"

#include "model/bounds.h"
#include "model/build.h"

#include <string.h>

FlxListing flx_listing_start(const FlxSourceFile *file, const FlxContainer *container,
                             FlxInput *input)
{
    FlxListing listing = {.file = file, .container = container, .input = input};
    listing.bytes = g_bytes_get_data(file->bytes, &listing.size);
    return listing;
}

void flx_listing_warn(const FlxListing *listing, const char *code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *trouble = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    flx_findings_add(listing->input->findings, FLX_SEVERITY_WARNING, code, flx_place_of_disk(),
                     "“%s” %s", listing->file->name, trouble);
}

static FlxCapture *add_capture(FlxListing *listing, FlxStoredTrack track, GError **error)
{
    if (track.transitions > FLX_MAX_CAPTURE_TRANSITIONS) {
        flx_fail(listing->file->name, error, FLX_ERROR_LIMIT,
                 "has a read that is past the limit of %d million transitions.",
                 FLX_MAX_CAPTURE_TRANSITIONS / 1000000);
        return NULL;
    }
    listing->transitions += track.transitions;
    if (listing->transitions > (uint64_t)listing->size * FLX_MAX_TRANSITIONS_PER_BYTE) {
        flx_fail(listing->file->name, error, FLX_ERROR_LIMIT,
                 "claims more flux than it can hold: the limit is %d transitions for "
                 "each of its bytes.",
                 FLX_MAX_TRANSITIONS_PER_BYTE);
        return NULL;
    }
    if (listing->input->captures->len > FLX_MAX_CAPTURES) {
        flx_fail_limit(listing->file->name, error, FLX_MAX_CAPTURES, "reads of a disk");
        return NULL;
    }

    FlxCapture *capture = flx_input_add_capture(listing->input, listing->file, listing->container,
                                                (int32_t)track.cylinder, (int32_t)track.side);
    capture->offset = track.offset;
    capture->length = track.length;
    capture->variant = track.variant;
    capture->is_slot = track.is_slot;
    listing->input->transitions += track.transitions;
    return capture;
}

bool flx_listing_add_track(FlxListing *listing, FlxStoredTrack track, GError **error)
{
    if (track.cylinder > FLX_MAX_CYLINDER || track.side > 1 || !track.transitions)
        return true;
    FlxCapture *capture = add_capture(listing, track, error);
    if (!capture)
        return false;
    g_free(capture->name);
    capture->name = g_strdup_printf("%s:%02u.%u", listing->file->name, track.cylinder, track.side);
    return true;
}

bool flx_listing_add_read(FlxListing *listing, uint32_t cylinder, uint32_t side, size_t length,
                          GError **error)
{
    if (!length) {
        flx_findings_add(listing->input->findings, FLX_SEVERITY_NOTE, "empty-read",
                         flx_place_of_disk(), "“%s” is empty.", listing->file->name);
        return true;
    }
    const FlxStoredTrack track = {cylinder, side, .length = length, .transitions = length};
    return add_capture(listing, track, error) != NULL;
}

bool flx_listing_finish(const FlxListing *listing, bool is_cut_short, GError **error)
{
    if (!listing->transitions && is_cut_short)
        return flx_fail(listing->file->name, error, FLX_ERROR_CORRUPT,
                        "is truncated or damaged before its first track.");
    if (!listing->transitions)
        return flx_fail(listing->file->name, error, FLX_ERROR_EMPTY, "holds no track with flux.");
    if (is_cut_short)
        flx_listing_warn(listing, "truncated-file",
                         "is truncated or damaged: it lists flux that it does not hold. The rest "
                         "was read.");
    return true;
}

FlxMatch flx_match_signature(const char *name, const uint8_t *bytes, size_t size,
                             const char *signature, const char *extension)
{
    const size_t length = strlen(signature);
    if (size >= length && memcmp(bytes, signature, length) == 0)
        return FLX_MATCH_SIGNATURE;
    const char *dot = strrchr(name, '.');
    return dot && g_ascii_strcasecmp(dot, extension) == 0 ? FLX_MATCH_WEAK : FLX_MATCH_NONE;
}
