#include "images.h"

#include "ibm/samples.h"

void add_ibm_images(GArray *images)
{
    static const uint8_t text[256] = "A sector that is not all of one byte.";
    g_autoptr(GPtrArray) tracks = ibm_tracks_new();
    for (int32_t i = 0; i < 4; i++) {
        IbmTrack *track = ibm_tracks_add(tracks, i / 2, i % 2, i ? FLX_CODE_MFM : FLX_CODE_FM);
        for (int32_t number = 1; number <= 3; number++) {
            IbmSector *sector = ibm_track_add_sector(track, number, text, i == number ? 256 : 128);
            sector->deleted = number == 2;
            sector->unsound = i == 1 && number == 3;
            sector->id[IBM_CYLINDER] = i == 2 ? 9 : sector->id[IBM_CYLINDER];
        }
    }
    add_image(images, "sectors.imd", ibm_encode_imd(tracks, ibm_choose_density(tracks, 0), "Box"));
    add_image(images, "sectors.dsk", sample_edsk(tracks, 2));
    add_image(images, "sectors.cache", sample_cache(tracks));
    add_image(images, "sectors.img", sample_dos_image(2, 2, 2));
}
