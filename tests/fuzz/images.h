/* Small disks from the product's own encoders, in every container. */
#pragma once

#include "model/container.h"

typedef struct {
    const char *name;
    GBytes *bytes;
} Image;

/* Each adds Images to an array. */
void add_fat12_images(GArray *images);
void add_ibm_images(GArray *images);
void add_q1_images(GArray *images);
void add_sharp_images(GArray *images);

/* Each takes the bytes. The second drops padding, which would only slow the fuzzer down. */
void add_image(GArray *images, const char *name, GBytes *bytes);
void add_start(GArray *images, const char *name, GBytes *bytes, size_t size);

/* All of them, made once and kept. */
const GArray *all_images(void);
const Image *find_image(const char *name);

/* Short revolutions with a few records each, as FlxFlux. */
void add_q1_tracks(GPtrArray *tracks);
void add_ibm_tracks(GPtrArray *tracks);
void add_quickdisk_tracks(GPtrArray *tracks);
