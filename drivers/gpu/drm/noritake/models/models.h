/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The table of modules. Each folder below holds one command set, and all that is
 * known of its firmware.
 *
 * It is pure, so it compiles on the host too, and it may use protocol/ alone.
 * The layers in between never see it: they get a &struct vfd_model from the top.
 */

#ifndef VFD_MODELS_H
#define VFD_MODELS_H

#include "../protocol/protocol.h"
#include "table.h"

/* Ends with a row that has no id. */
extern const struct vfd_model vfd_models[];

const struct vfd_model *vfd_model_find(const char *part);

#endif
