/* Small Q1 record images, written byte by byte so that their content is plain to see. */
#pragma once

#include "cli/run.h"

/* Each file has this many records of this size, on one track. */
enum { IMAGE_RECORDS = 4, IMAGE_RECORD_SIZE = 255 };

typedef struct {
    const char *name;
    const char *content; /* each record starts so; NULL for a program of 3 bytes at 4300 */
    bool lacks_record;   /* its second */
} ImageFile;

void write_image(const Scratch *folder, const char *name, const ImageFile *files, size_t count);

/* A new folder with "disk.bin": the program SCR, the text NOTES, and LOST, which is damaged. And
 * "sound.bin", which lacks LOST. */
Scratch *scratch_with_images(void);
