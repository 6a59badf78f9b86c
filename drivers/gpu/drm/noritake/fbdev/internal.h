/* SPDX-License-Identifier: GPL-2.0-only */
/* The state that the files of fbdev/ share. */

#ifndef VFD_FBDEV_INTERNAL_H
#define VFD_FBDEV_INTERNAL_H

#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "../compat/compat.h"
#include "../display/display.h"

/**
 * struct vfd_damage - the framebuffer's memory, and the tracking of changes to it
 * @display: shows the pixels
 * @pixels: two screens of XRGB8888, in whole pages
 * @size: the size of the two screens in bytes
 * @draw_work: flushes after write() and after the console has drawn
 * @mmap_work: flushes after a program has written to a mapping
 * @timer: starts @mmap_work, for which the kernel's tick is too coarse
 * @writer: the pid of the thread that last drew, by write() or through a mapping
 * @writer_changed: @writer has changed since the last fsync(), so several threads are drawing
 * @mappings: a &struct vfd_mapping for each mmap()
 * @mmap_dirty: a mapping has been written to since the last flush
 * @offset: where the visible screen starts in @pixels, in bytes
 */
struct vfd_damage {
	struct vfd_display *display;
	u8 *pixels;
	size_t size;
	struct work_struct draw_work;
	struct work_struct mmap_work;
	struct hrtimer timer;
	atomic_t writer;
	atomic_t writer_changed;
	/**
	 * @lock: Protects the members below. It is also held while a frame is read, which blocks
	 * the next write to a mapping.
	 */
	struct mutex lock;
	struct list_head mappings;
	bool mmap_dirty;
	size_t offset;
};

/**
 * struct vfd_waits - the programs that wait for the glass
 * @defio: holds the callback for fsync()
 * @fsync_at: when the last fsync() ended
 * @frame_pending: the last fsync() ended with a frame still to be sent
 * @vsyncs: a &struct vfd_vsync for each FBIO_WAITFORVSYNC under way
 * @vsync_at: when the last FBIO_WAITFORVSYNC ended
 */
struct vfd_waits {
	struct fb_deferred_io defio;
	u64 fsync_at;
	bool frame_pending;
	/** @lock: Protects the members below. */
	struct mutex lock;
	struct list_head vsyncs;
	u64 vsync_at;
};

/**
 * struct vfd_fbdev - /dev/fbN; lives as long as the DRM device, which an open file keeps alive
 * @client: the callback with which the display asks for the pixels
 * @display: shows the pixels
 * @engine: knows what the glass shows
 * @info: the fbdev core's view of the framebuffer
 * @registered: @info is registered with the fbdev core
 * @users: the number of open files; changed under &fb_info.lock
 * @palette: the dark and the lit pixel, which are all that the console draws with
 * @damage: the memory
 * @waits: the state of fsync() and FBIO_WAITFORVSYNC
 * @second_requested: a program has asked for the second screen
 * @drawn: a program has written to the memory, or has mapped it
 * @flipped: a program has panned to the second screen after drawing
 * @reset_work: undoes double buffering, if the last close() could not take the console lock
 */
struct vfd_fbdev {
	struct vfd_display_client client;
	struct vfd_display *display;
	struct vfd_engine *engine;
	struct fb_info *info;
	bool registered;
	unsigned int users;
	u32 palette[2];
	struct vfd_damage damage;
	struct vfd_waits waits;
	bool second_requested;
	bool drawn;
	bool flipped;
	struct work_struct reset_work;
};

/* damage.c */
int vfd_damage_init(struct vfd_damage *damage, struct vfd_display *display, size_t size);
int vfd_damage_mmap(struct vfd_damage *damage, struct vm_area_struct *vma);
void vfd_damage_add(struct vfd_damage *damage);
void vfd_damage_note_writer(struct vfd_damage *damage);
void vfd_damage_flush(struct vfd_damage *damage);
void vfd_damage_pan(struct vfd_damage *damage, size_t offset);

/* fbcon.c */
void vfd_fbcon_init(struct vfd_fbdev *fbdev);
int vfd_fbcon_setcmap(struct fb_cmap *cmap, struct fb_info *info);
void vfd_fbcon_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void vfd_fbcon_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void vfd_fbcon_imageblit(struct fb_info *info, const struct fb_image *image);
int vfd_fbcon_cursor(struct fb_info *info, struct fb_cursor *cursor);

/* reader.c */
int vfd_reader_create(struct vfd_fbdev *fbdev, unsigned int fb_fd);

/* wait.c */
int vfd_waits_init(struct vfd_fbdev *fbdev);
void vfd_waits_first_open(struct vfd_fbdev *fbdev);
void vfd_waits_last_close(struct vfd_fbdev *fbdev);
int vfd_waits_vsync(struct vfd_fbdev *fbdev);

#endif
