/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the framebuffer share. */

#ifndef VFD_FBDEV_INTERNAL_H
#define VFD_FBDEV_INTERNAL_H

#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "../compat/compat.h"
#include "../display/display.h"

/**
 * struct vfd_damage - the framebuffer's memory, and its way to the display
 * @display: shows the pixels
 * @pixels: two screens of XRGB8888, in whole pages
 * @size: of the two screens in bytes
 * @draw_work: flushes after write() and the console
 * @store_work: flushes after stores into a mapping
 * @timer: starts @store_work; the kernel's tick is too coarse
 * @drawer: the thread that last wrote or stored
 * @drawer_changed: @drawer has changed since vfd_damage_take_drawer_change()
 * @lock: protects what follows, and keeps new stores out while a frame is read
 * @mappings: a &struct vfd_mapping for each mmap()
 * @stored: a mapping has been stored into since the last flush
 * @offset: of the screen that shows, in bytes
 */
struct vfd_damage {
	struct vfd_display *display;
	u8 *pixels;
	size_t size;
	struct work_struct draw_work;
	struct work_struct store_work;
	struct hrtimer timer;
	atomic_t drawer;
	atomic_t drawer_changed;
	struct mutex lock; /* see above */
	struct list_head mappings;
	bool stored;
	size_t offset;
};

/**
 * struct vfd_screens - the use of the second screen since the first program opened the device
 * @asked: a program has asked for the second screen
 * @drawn: a program has written, or mapped any of the memory
 * @flipped: a program has shown the second screen after drawing
 * @reset_work: hides the second screen, if the last close could not take the console lock
 */
struct vfd_screens {
	bool asked;
	bool drawn;
	bool flipped;
	struct work_struct reset_work;
};

/**
 * struct vfd_waits - the programs that wait for the glass
 * @defio: has the callback for fsync()
 * @fsync_at: when the last fsync() ended
 * @frame_pending: the last fsync() ended with a frame still to be sent
 * @lock: protects what follows
 * @vsyncs: a &struct vfd_vsync for each FBIO_WAITFORVSYNC under way
 * @vsync_at: when the last FBIO_WAITFORVSYNC ended
 */
struct vfd_waits {
	struct fb_deferred_io defio;
	u64 fsync_at;
	bool frame_pending;
	struct mutex lock; /* see above */
	struct list_head vsyncs;
	u64 vsync_at;
};

/**
 * struct vfd_fbdev - /dev/fbN; lives as long as the DRM device, which an open file keeps
 * @client: the callback with which the display asks for the pixels
 * @display: shows the pixels
 * @info: the framebuffer
 * @registered: @info is registered with the fbdev core
 * @users: open files; changed under &fb_info.lock
 * @palette: the dark and the lit pixel, which are all that the console draws with
 * @damage: the memory
 * @screens: for double buffering
 * @waits: for fsync() and FBIO_WAITFORVSYNC
 */
struct vfd_fbdev {
	struct vfd_display_client client;
	struct vfd_display *display;
	struct fb_info *info;
	bool registered;
	unsigned int users;
	u32 palette[2];
	struct vfd_damage damage;
	struct vfd_screens screens;
	struct vfd_waits waits;
};

/* damage.c */
int vfd_damage_init(struct vfd_damage *damage, struct vfd_display *display, size_t size);
int vfd_damage_mmap(struct vfd_damage *damage, struct vm_area_struct *vma);
void vfd_damage_add(struct vfd_damage *damage);
void vfd_damage_note_drawer(struct vfd_damage *damage);
bool vfd_damage_take_drawer_change(struct vfd_damage *damage);
void vfd_damage_flush(struct vfd_damage *damage);
void vfd_damage_pan(struct vfd_damage *damage, size_t offset);

/* fbcon.c */
void vfd_fbcon_init(struct vfd_fbdev *fbdev);
int vfd_fbcon_setcmap(struct fb_cmap *cmap, struct fb_info *info);
void vfd_fbcon_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void vfd_fbcon_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void vfd_fbcon_imageblit(struct fb_info *info, const struct fb_image *image);
int vfd_fbcon_cursor(struct fb_info *info, struct fb_cursor *cursor);

/* screens.c */
void vfd_screens_init(struct vfd_fbdev *fbdev);
int vfd_screens_check_var(struct fb_var_screeninfo *var, struct fb_info *info);
int vfd_screens_set_par(struct fb_info *info);
int vfd_screens_pan_display(struct fb_var_screeninfo *var, struct fb_info *info);
bool vfd_screens_reset(struct vfd_fbdev *fbdev);

/* wait.c */
int vfd_waits_init(struct vfd_fbdev *fbdev);
void vfd_waits_first_open(struct vfd_fbdev *fbdev);
void vfd_waits_last_close(struct vfd_fbdev *fbdev);
int vfd_waits_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg);

#endif
