/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded pictures and changes of the kinds that programs draw, and some that none would. */

#ifndef UNIT_FRAMES_H
#define UNIT_FRAMES_H

#include "protocol/protocol.h"

/* Changes @picture by a few random steps; rand() decides. */
void change_picture(struct vfd_bitmap *picture, const struct vfd_model *model);

#endif
