/* Writing an MZ-80K floppy. An image is the disk's raw sectors. */
#pragma once

#include "formats/ibm/ibm-encode.h"
#include "formats/mz80k/mz80k-volume.h"

/* An empty disk of 35, 40 or 80 cylinders. */
GByteArray *mz80k_image_new(uint32_t cylinders, uint8_t volume);

uint8_t *mz80k_image_sector(const GByteArray *image, uint32_t sector);

/* Writes a file to the first free sectors, and gives its entry; NULL when the disk is full. */
uint8_t *mz80k_image_add_file(GByteArray *image, const MzSource *source);

/* Deletes a file as the machine does, leaving its name and its chain. */
void mz80k_image_delete(GByteArray *image, uint8_t *entry);

/* Writes a link to a sector. */
void mz80k_put_link(uint8_t *link, uint32_t sector);

/* The IbmTracks of an image, which they borrow: for ibm_encode_d88() and the flux encoders. */
GPtrArray *mz80k_image_tracks(const GByteArray *image);
