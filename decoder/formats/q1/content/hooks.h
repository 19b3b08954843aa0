#pragma once

#include "formats/content/content-hooks.h"

extern const FlxContentHooks q1_content_hooks;
