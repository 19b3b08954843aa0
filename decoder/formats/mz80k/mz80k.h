/* The parts of the MZ-80K format. */
#pragma once

#include "formats/mz80k/mz80k-chain.h"

/* Adds the files that the directory lists. */
void mz80k_read_directory(Mz80kSurvey *survey);

/* Then checks the bitmap against their chains. */
void mz80k_check_bitmap(const Mz80kSurvey *survey);

/* Then adds deleted files, files that have lost their entries, and whatever else was written. */
void mz80k_find_remnants(Mz80kSurvey *survey);

void mz80k_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                           GArray *spans);

void mz80k_make_demo(FlxInput *input);
