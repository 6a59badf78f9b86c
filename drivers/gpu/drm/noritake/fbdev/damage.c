// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes what is drawn in the framebuffer's memory to the display. A flush always
 * hands over the whole screen, since the display finds the true change by comparing.
 *
 * The first store into a mapping faults, and starts a timer. The flush then unmaps
 * the pages, so that the next store faults again. Deferred I/O cannot do this job: it
 * counts in ticks, and it watches only one of the device nodes that may be mapped.
 */

#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include <drm/drm_managed.h>

#include "internal.h"

/* A program has 6 ms to finish a frame, and its first store is to be on the wire in 10 ms. */
#define VFD_STORE_DELAY_NS	(7 * NSEC_PER_MSEC)

/**
 * struct vfd_mapping - one mmap() of the framebuffer
 * @damage: what it maps
 * @node: in &vfd_damage.mappings
 * @space: the address space of the device node, which the mapped file keeps alive
 * @areas: counts the memory areas that fork() and splitting have made of it
 */
struct vfd_mapping {
	struct vfd_damage *damage;
	struct list_head node;
	struct address_space *space;
	refcount_t areas;
};

static void vfd_damage_unmap(struct vfd_damage *damage)
{
	struct vfd_mapping *mapping;
	size_t offset;

	/* A fault keeps its page locked until the page is mapped, and must not be missed. */
	for (offset = 0; offset < damage->size; offset += PAGE_SIZE)
		folio_wait_locked(page_folio(vmalloc_to_page(damage->pixels + offset)));

	list_for_each_entry(mapping, &damage->mappings, node)
		unmap_mapping_range(mapping->space, 0, 0, 0);
}

static void vfd_damage_flush_locked(struct vfd_damage *damage)
{
	lockdep_assert_held(&damage->lock);

	if (damage->stored) {
		damage->stored = false;
		hrtimer_cancel(&damage->timer);
		vfd_damage_unmap(damage);
	}
	vfd_display_show(damage->display, damage->pixels + damage->offset);
}

/* Gives the display all that has been drawn so far, in any way. */
void vfd_damage_flush(struct vfd_damage *damage)
{
	guard(mutex)(&damage->lock);

	vfd_damage_flush_locked(damage);
}

/* Shows the screen that starts @offset bytes into the memory. */
void vfd_damage_pan(struct vfd_damage *damage, size_t offset)
{
	guard(mutex)(&damage->lock);

	damage->offset = offset;
	vfd_damage_flush_locked(damage);
}

/* Until the timer is due, a program may be in mid-frame, so the flush is left to the timer. */
static void vfd_damage_flush_if_complete(struct vfd_damage *damage)
{
	guard(mutex)(&damage->lock);

	if (!damage->stored || hrtimer_expires_remaining(&damage->timer) <= 0)
		vfd_damage_flush_locked(damage);
}

static void vfd_damage_draw_work(struct work_struct *work)
{
	vfd_damage_flush_if_complete(container_of(work, struct vfd_damage, draw_work));
}

static void vfd_damage_store_work(struct work_struct *work)
{
	vfd_damage_flush_if_complete(container_of(work, struct vfd_damage, store_work));
}

/* Schedules a flush. Safe in any context. */
void vfd_damage_add(struct vfd_damage *damage)
{
	/* In a panic, a CPU that has been stopped may hold the workqueue's lock. */
	if (!oops_in_progress)
		schedule_work(&damage->draw_work);
}

/* Records that the calling thread draws, so that fsync() knows when several do. */
void vfd_damage_note_drawer(struct vfd_damage *damage)
{
	if (atomic_xchg(&damage->drawer, current->pid) != current->pid)
		atomic_set(&damage->drawer_changed, true);
}

/* Whether another thread has drawn since the last call. */
bool vfd_damage_take_drawer_change(struct vfd_damage *damage)
{
	return atomic_xchg(&damage->drawer_changed, false);
}

/* The work has a high priority, since the program that stores may be keeping the CPU busy. */
static enum hrtimer_restart vfd_damage_timer(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct vfd_damage, timer)->store_work);

	return HRTIMER_NORESTART;
}

static vm_fault_t vfd_mapping_fault(struct vm_fault *vmf)
{
	struct vfd_mapping *mapping = vmf->vma->vm_private_data;

	if (vmf->pgoff >= PFN_UP(mapping->damage->size))
		return VM_FAULT_SIGBUS;

	vmf->page = vmalloc_to_page(mapping->damage->pixels + vmf->pgoff * PAGE_SIZE);
	get_page(vmf->page);

	return 0;
}

static vm_fault_t vfd_mapping_page_mkwrite(struct vm_fault *vmf)
{
	struct vfd_mapping *mapping = vmf->vma->vm_private_data;
	struct vfd_damage *damage = mapping->damage;

	guard(mutex)(&damage->lock);

	if (!damage->stored)
		hrtimer_start(&damage->timer, ns_to_ktime(VFD_STORE_DELAY_NS), HRTIMER_MODE_REL);
	damage->stored = true;
	vfd_damage_note_drawer(damage);
	lock_page(vmf->page);

	return VM_FAULT_LOCKED;
}

static void vfd_mapping_open(struct vm_area_struct *vma)
{
	struct vfd_mapping *mapping = vma->vm_private_data;

	refcount_inc(&mapping->areas);
}

static void vfd_mapping_close(struct vm_area_struct *vma)
{
	struct vfd_mapping *mapping = vma->vm_private_data;

	if (!refcount_dec_and_test(&mapping->areas))
		return;

	scoped_guard(mutex, &mapping->damage->lock)
		list_del(&mapping->node);
	kfree(mapping);
}

static const struct vm_operations_struct vfd_mapping_ops = {
	.open = vfd_mapping_open,
	.close = vfd_mapping_close,
	.fault = vfd_mapping_fault,
	.page_mkwrite = vfd_mapping_page_mkwrite,
};

int vfd_damage_mmap(struct vfd_damage *damage, struct vm_area_struct *vma)
{
	struct vfd_mapping *mapping = kmalloc(sizeof(*mapping), GFP_KERNEL);

	if (!mapping)
		return -ENOMEM;

	mapping->damage = damage;
	mapping->space = vma->vm_file->f_mapping;
	refcount_set(&mapping->areas, 1);
	scoped_guard(mutex, &damage->lock)
		list_add(&mapping->node, &damage->mappings);

	vma->vm_private_data = mapping;
	vma->vm_ops = &vfd_mapping_ops;

	return 0;
}

static void vfd_damage_fini(struct drm_device *drm, void *data)
{
	struct vfd_damage *damage = data;

	hrtimer_cancel(&damage->timer);
	cancel_work_sync(&damage->store_work);
	cancel_work_sync(&damage->draw_work);
	vfree(damage->pixels);
}

/* Allocates @size bytes of black, which live as long as the DRM device. */
int vfd_damage_init(struct vfd_damage *damage, struct vfd_display *display, size_t size)
{
	/* The probe reports a failure, so the allocator need not warn. */
	damage->pixels = __vmalloc(PAGE_ALIGN(size), GFP_KERNEL | __GFP_ZERO | __GFP_NOWARN);
	if (!damage->pixels)
		return -ENOMEM;

	damage->display = display;
	damage->size = size;
	INIT_WORK(&damage->draw_work, vfd_damage_draw_work);
	INIT_WORK(&damage->store_work, vfd_damage_store_work);
	hrtimer_setup(&damage->timer, vfd_damage_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	mutex_init(&damage->lock);
	INIT_LIST_HEAD(&damage->mappings);

	return drmm_add_action_or_reset(vfd_display_drm(display), vfd_damage_fini, damage);
}
