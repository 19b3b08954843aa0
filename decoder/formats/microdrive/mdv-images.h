/* Writing a cartridge into each of the containers that are read. */
#pragma once

#include "formats/microdrive/mdv-sector.h"

GBytes *mdv_write_qlay(const MdvCartridge *cartridge);
GBytes *mdv_write_mdi(const MdvCartridge *cartridge);
GBytes *mdv_write_mpd(const MdvCartridge *cartridge);
GBytes *mdv_write_mdump1(const MdvCartridge *cartridge);
GBytes *mdv_write_mdump2(const MdvCartridge *cartridge);
GBytes *mdv_write_mdump2_with_repeats(const MdvCartridge *cartridge, const MdvCartridge *repeats);
GBytes *mdv_write_raw(const MdvCartridge *cartridge);
