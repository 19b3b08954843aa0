/* The parts of the Quick Disk format: see FlxFormat for what each must do. */
#pragma once

#include "formats/quickdisk/qd-frame.h"

uint32_t qd_probe(const FlxFlux *flux, const FlxOptions *options);

/* Whether it has a sound frame, of any maker's disk. */
bool qd_flux_has_frame(const FlxFlux *flux);

/* 0 when no rate is found. */
double qd_choose_cell(const FlxFlux *flux, const FlxOptions *options);

bool qd_decode(FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options, GError **error);

/* Tries the readings of a bad record together, and shows the least doubtful if they still fail. */
void qd_combine(FlxRecord *record);

void qd_read_files(FlxDisk *disk);

/* Adds the findings on the block count and on each record, once the files have been read. */
void qd_report(FlxDisk *disk, const FlxTrack *track);

void qd_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                        GArray *spans);

extern const FlxDiskConverter qd_disk_converters[];

/* Whether a file is called NAME.qd, as several unrelated kinds are. */
bool qd_has_extension(const char *name);

const char *qd_name_relative(const FlxFlux *flux);

uint32_t qd_checksum(const FlxDisk *disk, const FlxReading *reading, const uint8_t *payload);

void qd_make_demo(FlxInput *input);
