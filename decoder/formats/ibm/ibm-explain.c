#include "formats/ibm/d88.h"
#include "formats/ibm/ibm.h"
#include "model/build.h"
#include "model/bytes.h"

static void explain_id(const uint8_t *id, size_t at, GArray *spans)
{
    flx_spans_add(spans, at + IBM_CYLINDER, 1, FLX_SPAN_ID, "Cylinder %u", id[IBM_CYLINDER]);
    flx_spans_add(spans, at + IBM_HEAD, 1, FLX_SPAN_ID, "Head %u", id[IBM_HEAD]);
    flx_spans_add(spans, at + IBM_SECTOR, 1, FLX_SPAN_ID, "Sector %u", id[IBM_SECTOR]);
    flx_spans_add(spans, at + IBM_SIZE_CODE, 1, FLX_SPAN_LENGTH, "Size code %u: %u bytes",
                  id[IBM_SIZE_CODE],
                  (unsigned)IBM_MIN_SECTOR_SIZE << MIN(id[IBM_SIZE_CODE], IBM_MAX_SIZE_CODE));
}

static void explain_mark(const FlxReading *reading, GArray *spans)
{
    const size_t at = reading->payload_offset - 1;
    flx_spans_add(spans, at, 1, FLX_SPAN_MARK, "%s mark %02X",
                  ibm_reading_is_deleted(reading) ? "Deleted-data" : "Data", reading->frame[at]);
}

static void explain_flux(const FlxReading *reading, GArray *spans)
{
    flx_spans_add(spans, 0, 1, FLX_SPAN_MARK, "ID mark %02X", reading->frame[0]);
    explain_id(reading->frame + 1, 1, spans);
    if (reading->n_checks > 1)
        flx_spans_add_check(spans, 1 + IBM_ID_FIELDS, &reading->checks[0]);
    explain_mark(reading, spans);
    if (reading->n_checks) {
        flx_spans_add_check(spans, IBM_PAYLOAD_AT + reading->payload_size,
                            &reading->checks[reading->n_checks - 1]);
    }
}

static void explain_d88(const FlxReading *reading, GArray *spans)
{
    const uint8_t *header = reading->frame;
    explain_id(header, 0, spans);
    flx_spans_add(spans, D88_SECTOR_COUNT, 2, FLX_SPAN_LENGTH, "%u sectors on the track",
                  flx_le16(header + D88_SECTOR_COUNT));
    flx_spans_add(spans, D88_DENSITY, 1, FLX_SPAN_FIELD, "%s density",
                  header[D88_DENSITY] == D88_SINGLE_DENSITY ? "Single" : "Double");
    flx_spans_add(spans, D88_DELETED, 1, FLX_SPAN_MARK, "%s mark",
                  ibm_reading_is_deleted(reading) ? "Deleted-data" : "Data");
    flx_spans_add(spans, D88_STATUS, 1, FLX_SPAN_FIELD, "Controller status %02X",
                  header[D88_STATUS]);
    flx_spans_add(spans, D88_STATUS + 1, D88_DATA_SIZE - D88_STATUS - 1, FLX_SPAN_PADDING,
                  "Reserved");
    flx_spans_add(spans, D88_DATA_SIZE, 2, FLX_SPAN_LENGTH, "%u bytes stored",
                  flx_le16(header + D88_DATA_SIZE));
}

void ibm_explain_framing(const FlxReading *reading, GArray *spans)
{
    if (reading->payload_offset == IBM_PAYLOAD_AT) {
        explain_flux(reading, spans);
    } else if (reading->payload_offset == D88_SECTOR_HEADER_SIZE) {
        explain_d88(reading, spans);
    } else if (reading->payload_offset == IBM_STORED_PAYLOAD_AT) {
        explain_id(reading->frame, 0, spans);
        explain_mark(reading, spans);
    }
}
