/* Small Q1 disks, encoded and then opened as any capture is. */
#pragma once

#include "formats/q1/q1-encoder.h"
#include "support/support.h"

#include <fluxlens/convert.h>

/* A Q1/Lite disk with only so many tracks. */
Q1Plan *small_plan(int32_t n_tracks);

/* Adds a file of `count` records of seeded random bytes. */
Q1Entry add_data(Q1Plan *plan, const char *name, uint32_t record_size, uint32_t count);

/* Adds a file of 79-byte records, one for each line of the text. */
Q1Entry add_text(Q1Plan *plan, const char *name, const char *text);

/* Adds a program that loads 240 random bytes from each of `count` records, from 4300 up, and gives
 * its entry point in the last. */
Q1Entry add_program(Q1Plan *plan, const char *name, uint32_t count, uint16_t entry);

/* The payload of a record on side 0, to be changed. */
uint8_t *planned_bytes(Q1Plan *plan, int32_t track, int32_t record);
void set_state(Q1Plan *plan, int32_t track, int32_t record, Q1RecordState state);

/* Each opens an SCP file of two revolutions. The second leaves out tracks `first` to `last`. */
FlxDisk *open_plan(const Q1Plan *plan);
FlxDisk *open_plan_without(const Q1Plan *plan, int32_t first, int32_t last);

/* Opens an emulator's list. */
FlxDisk *open_list(const char *text);

/* Converts a disk, and opens the result. `account` may be NULL. */
FlxDisk *convert_and_open(const FlxDisk *disk, const char *form, FlxConvertFlags flags,
                          GString *account);

/* Each fails the test when there is none. */
const FlxRecord *record_at(const FlxDisk *disk, int32_t track, int32_t record);
const FlxFinding *finding_of(const FlxDisk *disk, const char *code);

/* Every written record of the plan is trusted and right, and every blank one is blank. */
void assert_holds_plan(const FlxDisk *disk, const Q1Plan *plan);
