/* SPDX-License-Identifier: GPL-2.0-only */
/* Each adds its files to a module's folder. */
#ifndef VFD_EMU_FILES_H
#define VFD_EMU_FILES_H

#include <linux/debugfs.h>

#include "../module/module.h"

void vfd_emu_add_picture(struct dentry *dir, struct vfd_emu_module *m);
void vfd_emu_add_listings(struct dentry *dir, struct vfd_emu_module *m);

#endif
