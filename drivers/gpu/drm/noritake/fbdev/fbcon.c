// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws the console in black and white: a cell is lit or dark by its paper, and
 * its ink is the opposite. No palette or threshold can do that, since each colour
 * must contrast with all others. Only fbcon draws through these operations, so
 * the pixels of programs are not touched.
 */

#include <drm/drm_rect.h>

#include "internal.h"

#define VFD_WHITE_PIXEL	0xffffff

/* Of the console's colours. */
#define VFD_BLACK	0
#define VFD_BLUE	1
#define VFD_BOLD	BIT(3)

/*
 * Green, brown, cyan and grey are above this luma. Blue, red and magenta are
 * below: on them dialog and whiptail show the choice in a grey window.
 */
#define VFD_LIGHT_LUMA	0x6000

static bool vfd_fbcon_is_light(const struct fb_cmap *cmap, u32 colour)
{
	if (colour >= cmap->len)
		return false;

	return (77 * cmap->red[colour] + 150 * cmap->green[colour] + 29 * cmap->blue[colour]) >=
	       256 * VFD_LIGHT_LUMA;
}

/*
 * Black ink on a dark colour is mostly that colour in reverse video, which must
 * stand out. Plain black on blue is not: htop draws its inactive tabs so.
 */
static bool vfd_fbcon_is_reverse(u32 ink, u32 paper)
{
	return (ink & ~VFD_BOLD) == VFD_BLACK && (paper & ~VFD_BOLD) != VFD_BLACK &&
	       (ink != VFD_BLACK || paper != VFD_BLUE);
}

/* The core keeps the colours in &fb_info.cmap, and nothing else needs them. */
int vfd_fbcon_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	return 0;
}

void vfd_fbcon_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct vfd_fbdev *fbdev = info->par;
	struct fb_fillrect mono = *rect;

	mono.color = vfd_fbcon_is_light(&info->cmap, rect->color);
	sys_fillrect(info, &mono);
	vfd_damage_add(&fbdev->damage);
}

void vfd_fbcon_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	struct vfd_fbdev *fbdev = info->par;

	sys_copyarea(info, area);
	vfd_damage_add(&fbdev->damage);
}

void vfd_fbcon_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct vfd_fbdev *fbdev = info->par;
	struct fb_image mono = *image;

	/* Anything deeper is the boot logo, which brings a palette of its own. */
	if (image->depth == 1) {
		u32 ink = image->fg_color, paper = image->bg_color;
		bool lit = vfd_fbcon_is_light(&info->cmap, paper) ||
			   vfd_fbcon_is_reverse(ink, paper);

		mono.bg_color = lit;
		mono.fg_color = ink == paper ? lit : !lit;
	}

	sys_imageblit(info, &mono);
	vfd_damage_add(&fbdev->damage);
}

/* Only tells the display where the cursor is. The error has fbcon draw it as usual. */
int vfd_fbcon_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	const struct fb_image *image = &cursor->image;
	struct vfd_fbdev *fbdev = info->par;
	struct drm_rect cell;

	drm_rect_init(&cell, image->dx, image->dy - info->var.yoffset, image->width, image->height);
	vfd_display_note_cursor(fbdev->display, &cell, cursor->enable);

	return -ENXIO;
}

void vfd_fbcon_init(struct vfd_fbdev *fbdev)
{
	fbdev->palette[true] = VFD_WHITE_PIXEL;
	fbdev->info->pseudo_palette = fbdev->palette;
}
