#include "formats/microdrive/mdv-system.h"

#include "model/bytes.h"

enum {
    SPECTRUM_HEADER_BIT = 0x01,
    SPECTRUM_SUM_MODULUS = 255,
    OPD_HEADER_SIZE = MDV_HEADER_RANDOM, /* a QL's, without the random word */
    GST_BLOCK_SIZE = 1029,
    GST_LONGEST_GAP = 400,
    MIN_FOREIGN_VOTES = 3, /* the Spectrum's sum holds by chance in one field of 500 */
};

bool mdv_header_is_sound(const uint8_t *bytes)
{
    return bytes[0] == MDV_HEADER_FLAG && mdv_sum_holds(bytes, MDV_PART_HEADER);
}

bool mdv_spectrum_header_is_sound(const uint8_t *bytes)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < MDV_HEADER_SIZE; i++)
        sum += bytes[i];
    return bytes[0] & SPECTRUM_HEADER_BIT && sum % SPECTRUM_SUM_MODULUS == bytes[MDV_HEADER_SIZE];
}

void mdv_census_add(MdvCensus *census, const uint8_t *bytes, double distance)
{
    if (mdv_header_is_sound(bytes))
        census->votes[MDV_SYSTEM_QDOS]++;
    else if (flx_le16(bytes + OPD_HEADER_SIZE) == mdv_sum(bytes, OPD_HEADER_SIZE))
        census->votes[MDV_SYSTEM_OPD]++;
    else if (distance > GST_BLOCK_SIZE && distance < GST_BLOCK_SIZE + GST_LONGEST_GAP)
        census->votes[MDV_SYSTEM_68KOS]++;
    else if (bytes[0] != MDV_HEADER_FLAG && mdv_spectrum_header_is_sound(bytes))
        census->votes[MDV_SYSTEM_SPECTRUM]++;
}

MdvSystem mdv_census_winner(const MdvCensus *census)
{
    uint32_t most = census->votes[MDV_SYSTEM_QDOS];
    MdvSystem winner = most ? MDV_SYSTEM_QDOS : MDV_SYSTEM_UNKNOWN;
    for (MdvSystem system = MDV_SYSTEM_SPECTRUM; system < MDV_SYSTEM_UNKNOWN; system++) {
        if (census->votes[system] > most && census->votes[system] >= MIN_FOREIGN_VOTES) {
            most = census->votes[system];
            winner = system;
        }
    }
    return winner;
}

const char *mdv_system_name(MdvSystem system)
{
    static const char *const names[] = {"a Sinclair QL", "a ZX Spectrum", "an ICL OPD",
                                        "a GST 68K/OS", "a non-QDOS"};
    return names[system];
}

const FlxMedium *mdv_system_medium(MdvSystem system)
{
    static const FlxMedium media[] = {
        [MDV_SYSTEM_SPECTRUM] = {"unknown", "ZX Spectrum Microdrive", "sector", "Directory",
                                 FLX_SHAPE_LOOP},
        [MDV_SYSTEM_OPD] = {"unknown", "ICL OPD Microdrive", "sector", "Directory", FLX_SHAPE_LOOP},
        [MDV_SYSTEM_68KOS] = {"unknown", "GST 68K/OS Microdrive", "sector", "Directory",
                              FLX_SHAPE_LOOP},
        [MDV_SYSTEM_UNKNOWN] = {"unknown", "Unknown signal", "sector", "Directory", FLX_SHAPE_LOOP},
    };
    return &media[system];
}
