// SPDX-License-Identifier: GPL-2.0-only
/* What the module shows, and the jobs that bring it in line with what is wanted. */

#include "glass.h"

static void vfd_glass_search(struct work_struct *work)
{
	struct vfd_glass *glass = container_of(work, struct vfd_glass, search);
	u64 began = ktime_get_ns();

	vfd_course_search(&glass->course);
	WRITE_ONCE(glass->plan_ns, glass->plan_ns + ktime_get_ns() - began);
}

int vfd_glass_init(struct vfd_glass *glass, struct vfd_wire *wire, struct vfd_wanted *wanted)
{
	glass->wire = wire;
	glass->wanted = wanted;
	INIT_WORK(&glass->search, vfd_glass_search);
	glass->next.picture = vfd_bitmap_create(wire->encoder.model->width);

	return glass->next.picture ? vfd_course_init(&glass->course, &wire->encoder) : -ENOMEM;
}

void vfd_glass_fini(struct vfd_glass *glass)
{
	vfd_course_fini(&glass->course);
	kfree(glass->next.picture);
}

/* Notes the wanted light as sent, and returns whether that is a change. */
static bool vfd_glass_take_light(struct vfd_glass *glass)
{
	struct vfd_settings settings = vfd_wanted_settings(glass->wanted);
	bool power = vfd_settings_are_on(settings) && !glass->dark;
	unsigned int luminance = settings.luminance;
	bool changed;

	if (vfd_wire_is_due(glass->wire, vfd_wanted_idle_at(glass->wanted)))
		luminance = min(luminance, settings.idle_luminance);

	changed = luminance != glass->luminance || power != glass->power;
	glass->luminance = luminance;
	glass->power = power;

	return changed;
}

/* Sends the wanted light, whatever the module is thought to have. */
int vfd_glass_send_light(struct vfd_glass *glass)
{
	struct vfd_encoder *enc = &glass->wire->encoder;

	vfd_glass_take_light(glass);
	enc->protocol->light(enc, glass->luminance, glass->power);

	return vfd_wire_send(glass->wire);
}

/* A panel that comes on gets its picture first, so that it never shows an old one. */
static bool vfd_glass_awaits_picture(struct vfd_glass *glass)
{
	return !glass->power && glass->wire->holder == VFD_HOLDER_ENGINE &&
	       !vfd_wanted_is_frozen(glass->wanted) &&
	       glass->course.shown < vfd_wanted_on_serial(glass->wanted);
}

int vfd_glass_light_job(struct vfd_glass *glass)
{
	if (glass->wire->encoder.rewriting || vfd_glass_awaits_picture(glass) ||
	    !vfd_glass_take_light(glass))
		return 0;

	return vfd_glass_send_light(glass) ?: VFD_JOB_WORKED;
}

static void vfd_glass_report(struct vfd_glass *glass, u64 serial)
{
	struct vfd_frame_source *source = glass->wanted->source;

	source->shown(source, serial, vfd_link_idle_at(glass->wire->link));
}

/* Returns whether there is a new frame that the course can take. */
bool vfd_glass_take_frame(struct vfd_glass *glass)
{
	return vfd_course_is_open(&glass->course) &&
	       vfd_wanted_take(glass->wanted, &glass->next, !glass->course.known);
}

/* Lets the frame that was taken count as shown, if it is the same as the last. */
bool vfd_glass_skip_frame(struct vfd_glass *glass)
{
	if (!vfd_bitmap_equal(glass->course.mirror.target, glass->next.picture))
		return false;

	vfd_glass_report(glass, glass->next.serial);

	return true;
}

static void vfd_glass_aim(struct vfd_glass *glass)
{
	struct vfd_settings settings = vfd_wanted_settings(glass->wanted);
	bool full = settings.update == VFD_UPDATE_FULL;

	vfd_course_aim(&glass->course, glass->next.picture, glass->next.serial, full);
	glass->wire->encoder.one_command = full && settings.update_trusted;
}

/* On a busy machine the work may not even have begun. */
static void vfd_glass_end_search(struct vfd_glass *glass)
{
	if (cancel_work_sync(&glass->search))
		vfd_glass_search(&glass->search);
}

/* Sends the stream, and lets new frames into what is left of it. */
static int vfd_glass_send(struct vfd_glass *glass)
{
	struct vfd_course *course = &glass->course;
	struct vfd_stream *stream = &glass->wire->encoder.stream;
	bool searching = course->searching;
	unsigned int sent = 0, count;
	int ret = 0;

	if (searching)
		queue_work(system_highpri_wq, &glass->search);

	while (!ret && sent < stream->count) {
		if (sent && vfd_glass_take_frame(glass)) {
			vfd_glass_end_search(glass);
			vfd_glass_aim(glass);
			vfd_course_amend(course, sent);
		}
		count = vfd_course_portion(course, sent);
		ret = vfd_wire_send_part(glass->wire, sent, count);
		sent += count;
	}
	vfd_stream_clear(stream);

	if (searching)
		vfd_glass_end_search(glass);

	return ret;
}

/* Sends the next few commands on the way to the newest frame. */
int vfd_glass_draw_job(struct vfd_glass *glass)
{
	struct vfd_course *course = &glass->course;
	u64 began;
	int ret;

	if (vfd_glass_take_frame(glass))
		vfd_glass_aim(glass);
	if (!vfd_course_has_work(course)) {
		vfd_course_rest(course);
		return 0;
	}

	began = ktime_get_ns();
	if (vfd_course_draw(course))
		WRITE_ONCE(glass->plan_ns, ktime_get_ns() - began);

	ret = vfd_glass_send(glass);
	if (ret || !vfd_course_settle(course))
		return ret ?: VFD_JOB_WORKED;

	/* A frame does not count as shown before the light that has waited for it. */
	ret = vfd_wire_send(glass->wire);
	if (!ret && !glass->power)
		ret = vfd_glass_light_job(glass);
	if (ret < 0)
		return ret;

	vfd_glass_report(glass, course->shown);

	return VFD_JOB_WORKED;
}
