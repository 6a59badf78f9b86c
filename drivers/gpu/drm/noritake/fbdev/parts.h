/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of the framebuffer. Each replaces some of the stock operations. */

#ifndef VFD_FBDEV_PARTS_H
#define VFD_FBDEV_PARTS_H

#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "../compat/compat.h"
#include "../display/display.h"

#define VFD_CONSOLE_COLOURS	16

/* How long stores gather. The stock 50 ms is more than most updates take. */
#define VFD_GATHER_MS		8

/**
 * struct vfd_pages - the second screen, hidden until a program asks for it
 * @lines: of the buffer without it
 * @bytes: likewise
 * @all_bytes: of the whole buffer
 * @mapped: a program has mapped more than @bytes
 * @asked: a program has asked for it
 * @drawn: a program has written, or mapped any of the buffer
 * @flipped: and has then shown the second screen
 *
 * The flags last until the last program closes the framebuffer.
 */
struct vfd_pages {
	u32 lines;
	u32 bytes;
	u32 all_bytes;
	bool mapped;
	bool asked;
	bool drawn;
	bool flipped;
};

/**
 * struct vfd_glance - an early look at the program that is drawing
 * @gather: what it may bring forward
 * @timer: starts @work; the kernel's tick is too coarse
 * @work: looks
 * @painter: the task that made the first store, until then
 * @began_at: the time of that store
 * @was_early: the gathering that began then was cut short
 * @patient: that has been a mistake once
 */
struct vfd_glance {
	struct delayed_work *gather;
	struct hrtimer timer;
	struct work_struct work;
	struct pid *painter;
	u64 began_at;
	bool was_early;
	bool patient;
};

/**
 * struct vfd_stores - what programs have drawn
 * @gather: commits it
 * @glance: may do so sooner
 * @collect: deferred I/O's own work function, which turns stores into damage
 * @page_mkwrite: deferred I/O's own handler for a page's first store
 * @vm_ops: its operations, with ours for that; filled at the first mmap()
 */
struct vfd_stores {
	struct delayed_work gather;
	struct vfd_glance glance;
	work_func_t collect;
	vm_fault_t (*page_mkwrite)(struct vm_fault *vmf);
	void *vm_ops;
};

/**
 * struct vfd_fbdev - /dev/fbN
 * @client: for the display
 * @display: shows it
 * @hook: brings the helper's probe to @client
 * @error: of that probe, which cannot fail once the helper's own has succeeded
 * @info: the framebuffer; valid while it is open, or the DRM device is not unplugged
 * @stock: the helper's operations, which it does not export
 * @users: open files; protected by &fb_info.lock
 * @restore: gives the panel back to fbdev, lit, after a master or the console
 * @palette: the console's colours, then black and white, which no colour map reaches
 * @pages: for double buffering
 * @stores: for mmap()
 */
struct vfd_fbdev {
	struct vfd_display_client client;
	struct vfd_display *display;
	struct vfd_probe_hook hook;
	int error;
	struct fb_info *info;
	const struct fb_ops *stock;
	unsigned int users;
	struct work_struct restore;
	u32 palette[VFD_CONSOLE_COLOURS + 2];
	struct vfd_pages pages;
	struct vfd_stores stores;
};

static inline struct vfd_fbdev *drm_to_vfd_fbdev(struct drm_device *drm)
{
	return container_of(vfd_display_client(drm), struct vfd_fbdev, client);
}

static inline struct vfd_fbdev *to_vfd_fbdev(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	return drm_to_vfd_fbdev(helper->dev);
}

/* fbcon.c */
void vfd_fbcon_init(struct vfd_fbdev *fbdev);
void vfd_fbcon_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void vfd_fbcon_imageblit(struct fb_info *info, const struct fb_image *image);
int vfd_fbcon_cursor(struct fb_info *info, struct fb_cursor *cursor);

/* pages.c */
void vfd_pages_reserve(struct vfd_pages *pages, struct drm_fb_helper_surface_size *sizes);
void vfd_pages_init(struct vfd_pages *pages, struct fb_info *info);
void vfd_pages_note_mapping(struct vfd_pages *pages, struct vm_area_struct *vma);
void vfd_pages_last_close(struct vfd_fbdev *fbdev);
int vfd_pages_check_var(struct fb_var_screeninfo *var, struct fb_info *info);
int vfd_pages_set_par(struct fb_info *info);
int vfd_pages_pan_display(struct fb_var_screeninfo *var, struct fb_info *info);

/* glance.c */
void vfd_glance_init(struct vfd_glance *glance, struct delayed_work *gather);
void vfd_glance_start(struct vfd_glance *glance);
void vfd_glance_stop(struct vfd_glance *glance);

/* stores.c */
int vfd_stores_create(struct vfd_stores *stores, struct drm_device *drm);
void vfd_stores_init(struct vfd_stores *stores, struct fb_info *info);
void vfd_stores_watch(struct vfd_stores *stores, struct vm_area_struct *vma);
void vfd_stores_damage(struct fb_info *info, u32 top);
ssize_t vfd_stores_write(struct fb_info *info, const char __user *buf, size_t count, loff_t *ppos);
void vfd_stores_collect(struct vfd_stores *stores);
void vfd_stores_commit(struct vfd_fbdev *fbdev);

/* waiting.c */
void vfd_waiting_init(struct fb_info *info);
void vfd_waiting_first_open(struct fb_info *info);
void vfd_waiting_last_close(struct fb_info *info);
int vfd_waiting_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg);
int vfd_waiting_compat_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg);

#endif
