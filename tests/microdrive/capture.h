/* Cartridges as signal captures, and what must hold of whatever is read from them. */
#pragma once

#include "formats/microdrive/signal/mdv-recording.h"
#include "microdrive/fixture.h"

enum { SHORT_SECTORS = 14 };

#define BYTE_NS ((double)MDV_CELLS_PER_BYTE * MDV_CELL_NS)
#define USUAL_ANALYSER ((MdvAnalyser){4000000, {0, 1}, false})

/* A short loop that one file of seeded bytes nearly fills: random ones, text and runs. */
MdvCartridge *short_cartridge_new(uint32_t seed);

FlxDisk *open_recording(const MdvRecording *recording);

/* Fails the test if a sound sector is wrong. Gives how many are sound. */
uint32_t count_right(const FlxDisk *disk, const MdvCartridge *cartridge);

const FlxRecord *nth_record(const FlxDisk *disk, const MdvCartridge *cartridge, uint32_t index);
