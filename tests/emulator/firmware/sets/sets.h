/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The models. Each folder below this one is a command set, and no
 * set knows another.
 *
 * May use those folders, core/ and libc/.
 */
#ifndef EMU_SETS_H
#define EMU_SETS_H

#include "../core/core.h"

/* Serves emu_find_model(). */
const struct emu_model *emu_model_named(const char *name);

#endif
