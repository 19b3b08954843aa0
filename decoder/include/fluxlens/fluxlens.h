/* The whole public API of libfluxlens. */
#pragma once

#include <fluxlens/advice.h>
#include <fluxlens/audit.h>
#include <fluxlens/base.h>
#include <fluxlens/collection.h>
#include <fluxlens/compare.h>
#include <fluxlens/convert.h>
#include <fluxlens/disk.h>
#include <fluxlens/explain.h>
#include <fluxlens/export.h>
#include <fluxlens/file.h>
#include <fluxlens/finding.h>
#include <fluxlens/flux.h>
#include <fluxlens/histogram.h>
#include <fluxlens/json.h>
#include <fluxlens/map.h>
#include <fluxlens/open.h>
#include <fluxlens/paint.h>
#include <fluxlens/palette.h>
#include <fluxlens/program.h>
#include <fluxlens/record.h>
#include <fluxlens/report.h>
#include <fluxlens/search.h>
#include <fluxlens/trace.h>
#include <fluxlens/track.h>
#include <fluxlens/z80.h>
