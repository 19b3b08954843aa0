/* What the readers of images of IBM sectors share. */
#pragma once

#include "formats/ibm/ibm-framing.h"

/* A few bytes of an image can stand for a whole sector. The densest floppy has a fifth of these. */
enum { IBM_MAX_IMAGE_SECTORS = 32768, IBM_MAX_IMAGE_BYTES = 16 << 20 };

typedef struct {
    const uint8_t *id; /* IBM_ID_FIELDS bytes; NULL where the image stores none */
    int32_t number;    /* for when there is no `id` */
    FlxCode code;
    bool deleted;
    const uint8_t *data; /* NULL when the image has none for it */
    uint32_t size;
    uint32_t copies;     /* of the data, one after another, where it read differently each time */
    const char *fault;   /* why the image's maker could not read it, as a phrase; or NULL */
    const uint8_t *head; /* bytes that lie before `data` and open the frame, or NULL */
} IbmStoredSector;

typedef struct {
    const FlxCapture *capture;
    FlxDisk *disk;
    const uint8_t *bytes;
    size_t size;

    FlxTrack *track;
    GPtrArray *added; /* FlxRecord: new ones, in the image's order */
    GHashTable *held; /* every record that this image has */
    uint32_t fm_sectors;
    size_t payload_bytes;
    bool is_past_limit;
} IbmImage;

IbmImage ibm_image_start(const FlxCapture *capture, FlxDisk *disk);
void ibm_image_clear(IbmImage *image);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IbmImage, ibm_image_clear)

/* The track that sectors go to from now on, by where the head stood. It is unformatted until it
 * gets one. `cell_ns` is that of MFM at the rate that the image gives, or 0. */
void ibm_image_seek(IbmImage *image, int32_t cylinder, int32_t side, double cell_ns);

/* Sectors come in the order in which they pass the head. False past a limit. */
bool ibm_image_add(IbmImage *image, const IbmStoredSector *sector);

/* For an image that ends early or makes no sense from some point on: “is truncated”. */
void ibm_image_report_break(const IbmImage *image, bool is_truncated, const char *consequence);

/* Fails for an image without sectors or past a limit. `kind` is “a D88 image”. */
bool ibm_image_finish(IbmImage *image, const char *kind, GError **error);
