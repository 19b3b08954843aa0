/* Writing a Quick Disk, in any of its containers. */
#pragma once

#include "formats/quickdisk/qd-frame.h"
#include "signal/writer.h"

/* From its mark through its CRC. One whose CRC is wrong stays unsound in every container. */
typedef GByteArray QdFrame;

/* A list of QdFrames with only the block count, which is 0. */
GPtrArray *qd_frames_new(void);

/* Adds a block, and leaves the count as it is. */
QdFrame *qd_frames_add_block(GPtrArray *frames, uint8_t flag, const uint8_t *payload, size_t size);

/* Adds a header and a body, or parts for sequential data, and counts all blocks so far. */
void qd_frames_add_file(GPtrArray *frames, const MzSource *source);

/* The same, taking only the data from `source`. */
void qd_frames_add_with_header(GPtrArray *frames, const MzHeader *header, const MzSource *source);

void qd_frames_set_count(GPtrArray *frames, uint8_t count);

/* Gives a frame the right CRC for its bytes. */
void qd_frame_seal(QdFrame *frame);

/* The spiral's bytes with gaps and sync, up to the end of the last frame's sync. `offsets`, unless
 * NULL, receives where each frame's mark is. */
GByteArray *qd_encode_spiral(const GPtrArray *frames, size_t *offsets);

/* As much of that as a disk holds. Leftovers that do not fit are left out, with a line in
 * `account`; a counted block that does not is an error. */
GByteArray *qd_fit_spiral(const GPtrArray *frames, GString *account, GError **error);

/* The cells of `size` bytes: the spiral's, and then zeros. */
FlxWriter *qd_encode_cells(const GByteArray *spiral, size_t size);

/* Perfect flux of a spiral's bytes, with no index. */
FlxFlux *qd_encode_flux(const GByteArray *spiral, double cell_ns);

/* The rest is in qd-write.c. */

/* MZQ has no CRCs, so an unsound frame ends with this instead of the placeholder. */
#define QD_UNSOUND_PLACEHOLDER "BAD"

GBytes *qd_encode_mzq(const GPtrArray *frames);

/* Each holds QD_SPIRAL_SIZE bytes of a spiral, padded with zeros. */
GBytes *qd_encode_qdf(const GByteArray *spiral);
GBytes *qd_encode_flashfloppy(const GByteArray *spiral);
GBytes *qd_encode_hxc(const GByteArray *spiral);
