#include "images.h"

#include "fat12/volume.h"

void add_fat12_images(GArray *images)
{
    g_autoptr(GByteArray) volume = volume_new(2);
    volume_add_file(volume, ROOT, "SPLIT   COM", NULL, 2, 2, 2500);
    volume_add_folder(volume, ROOT, "LETTER~1   ", "Letters 1991", 3);
    volume_add_file(volume, 3, "TILLFA~1TXT", "Till farmor på Öland.txt", 5, 1, 700);
    volume_delete(volume, volume_add_file(volume, 3, "OLDDRA~1   ", "old draft", 7, 1, 1500));
    g_autoptr(GPtrArray) tracks = volume_tracks(volume, 2, TRACK_SECTORS);
    add_image(images, "fat12.d88", ibm_encode_d88(tracks, ibm_choose_density(tracks, 0)));
}
