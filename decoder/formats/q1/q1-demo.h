/* The built-in demo: a disk of our own files, worn and then captured as a Catweasel would. */
#pragma once

#include "formats/q1/q1-plan.h"
#include "model/input.h"

/* The disk as it was written, before any damage. */
Q1Plan *q1_demo_plan(void);

void q1_make_demo(FlxInput *input);
