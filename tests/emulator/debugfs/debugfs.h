/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * /sys/kernel/debug/vfd-emu/LABEL/: where tests watch a module and disturb it.
 * The words and the state lines are the firmware's; this folder passes them on.
 *
 * May use module/ and firmware/.
 */
#ifndef VFD_EMU_DEBUGFS_H
#define VFD_EMU_DEBUGFS_H

#include "../module/module.h"

void vfd_emu_debugfs_init(void);
void vfd_emu_debugfs_exit(void);
/* The files last as long as the device of @m is bound. */
int vfd_emu_debugfs_add(struct vfd_emu_module *m);

#endif
