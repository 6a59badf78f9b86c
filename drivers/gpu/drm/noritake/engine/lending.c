// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lends the wire to a caller that needs an answer, and the module to a guest.
 *
 * A guest first reserves, so that frames wait. For each command it borrows the
 * wire and asks for the hand-over. The worker takes the module back, with a
 * reset, once the guest has left and a frame differs.
 */

#include "worker.h"

/* Takes the wire between two commands. Returns NULL if the link is down. */
struct vfd_wire *vfd_engine_borrow(struct vfd_engine *engine)
{
	struct vfd_wire *wire = &engine->wire;
	int ret = 0;

	vfd_wire_lock(wire);
	if (wire->holder != VFD_HOLDER_NOBODY) {
		if (!engine->recovery.in_step)
			ret = min(vfd_worker_recover_job(engine), 0);
		if (engine->recovery.in_step)
			return wire;
	}

	vfd_engine_give_back(engine, ret);

	return NULL;
}

/* Returns @error, which if not 0 means that the module may be out of step. */
int vfd_engine_give_back(struct vfd_engine *engine, int error)
{
	if (error)
		vfd_recovery_fault(&engine->recovery, error);
	vfd_wire_unlock(&engine->wire);
	vfd_engine_kick(engine);

	return error;
}

/* Makes frames wait from now on. Returns -EBUSY if there is a guest already. */
int vfd_engine_reserve(struct vfd_engine *engine)
{
	engine->wanted.source->flush(engine->wanted.source);

	return vfd_wanted_freeze(&engine->wanted);
}

static bool vfd_engine_is_at_long_command(struct vfd_engine *engine)
{
	return READ_ONCE(engine->wire.long_command) &&
	       READ_ONCE(engine->wire.holder) != VFD_HOLDER_NOBODY;
}

/* Waits until a guest's long command has ended. Returns 0 or -ERESTARTSYS. */
int vfd_engine_wait_long_command(struct vfd_engine *engine)
{
	/* No signal reaches a task that is exiting, so that one must not wait at all. */
	if (current->flags & PF_EXITING)
		return vfd_engine_is_at_long_command(engine) ? -ERESTARTSYS : 0;

	return wait_event_interruptible(engine->queue, !vfd_engine_is_at_long_command(engine));
}

/* Waits until the module has finished the guest's commands, and lets frames go on. */
void vfd_engine_unreserve(struct vfd_engine *engine)
{
	bool interrupted = vfd_engine_wait_long_command(engine);

	/* Or a frame that has been drawn over since could still count as one that differs. */
	engine->wanted.source->flush(engine->wanted.source);

	if (!interrupted && READ_ONCE(engine->wire.holder) == VFD_HOLDER_GUEST &&
	    vfd_engine_borrow(engine)) {
		vfd_link_settle(engine->wire.link);
		vfd_engine_give_back(engine, 0);
	}

	vfd_wanted_thaw(&engine->wanted);
	vfd_engine_kick(engine);
}

static int vfd_engine_finish_frame(struct vfd_engine *engine)
{
	int ret;

	do {
		ret = vfd_glass_draw_job(&engine->glass);
	} while (ret > 0);

	return ret;
}

/* A guest counts its columns from the left edge. */
static int vfd_engine_unscroll(struct vfd_engine *engine)
{
	struct vfd_encoder *enc = &engine->wire.encoder;

	if (!enc->scrolled)
		return 0;

	enc->protocol->tidy(enc);
	vfd_course_forget(&engine->glass.course);

	return vfd_wire_send(&engine->wire) ?: vfd_engine_finish_frame(engine);
}

/*
 * With the wire borrowed: wakes the panel. Unless a guest has it already, also
 * finishes the frame that was there at the reservation, and sets the power-on modes.
 */
int vfd_engine_hand_over(struct vfd_engine *engine)
{
	struct vfd_wire *wire = &engine->wire;
	int ret;

	lockdep_assert_held(&wire->lock);

	/* Before the guest's command, which may set a luminance of its own. */
	vfd_engine_wake(engine);
	ret = min(vfd_glass_light_job(&engine->glass), 0);
	if (ret || wire->holder == VFD_HOLDER_GUEST)
		return ret;

	ret = vfd_engine_finish_frame(engine) ?: vfd_engine_unscroll(engine);
	if (ret)
		return ret;

	WRITE_ONCE(wire->holder, VFD_HOLDER_GUEST);
	wire->encoder.protocol->release(&wire->encoder);

	return vfd_wire_send(wire);
}

/* Whether the last guest's modes still hold. Waits, since the worker may be taking them away. */
bool vfd_engine_is_handed_over(struct vfd_engine *engine)
{
	bool handed_over;

	vfd_wire_lock(&engine->wire);
	handed_over = engine->wire.holder == VFD_HOLDER_GUEST;
	vfd_wire_unlock(&engine->wire);

	return handed_over;
}
