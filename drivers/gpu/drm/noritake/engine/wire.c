// SPDX-License-Identifier: GPL-2.0-only
/* What a job or a borrower can do with the wire. */

#include "../compat/compat.h"
#include "wire.h"

#define VFD_FILLER_PIECE	16

/* The longest that the wire is kept at a time while the module is at a long command. */
#define VFD_LONG_SLICE_MS	50

/*
 * The worker has a real-time priority and asks again as soon as it has let go, so with
 * PREEMPT_RT it would win a single mutex every time. Here it has to queue behind a waiter.
 */
void vfd_wire_lock(struct vfd_wire *wire)
{
	guard(mutex)(&wire->next);

	mutex_lock(&wire->lock);
}

void vfd_wire_unlock(struct vfd_wire *wire)
{
	mutex_unlock(&wire->lock);
}

struct vfd_encoder *vfd_wire_encoder(struct vfd_wire *wire)
{
	lockdep_assert_held(&wire->lock);

	return &wire->encoder;
}

struct vfd_link *vfd_wire_link(struct vfd_wire *wire)
{
	lockdep_assert_held(&wire->lock);

	return wire->link;
}

/* Tells a job whether @time has come, and wakes the worker then if it has not. */
bool vfd_wire_is_due(struct vfd_wire *wire, u64 time)
{
	if (ktime_get_ns() >= time)
		return true;

	wire->wake_at = min(wire->wake_at, time);

	return false;
}

static int vfd_wire_empty(struct vfd_wire *wire, enum vfd_question question, u8 checksum)
{
	const struct vfd_protocol *protocol = wire->encoder.protocol;
	bool own = protocol->ask_checksum && wire->holder != VFD_HOLDER_GUEST;
	struct vfd_stream *stream = &wire->encoder.stream;
	int ret;

	lockdep_assert_held(&wire->lock);

	if (stream->overflow)
		ret = -EOVERFLOW;
	else if (question == VFD_ASKED_NOTHING)
		ret = vfd_link_send(wire->link, stream->bytes, stream->count);
	else
		ret = vfd_link_ask(wire->link, stream->bytes, stream->count, question, checksum,
				   own ? protocol->own_nop : protocol->nop);
	vfd_stream_clear(stream);

	return ret;
}

/* Sends the request that the encoder holds. Returns the answer, or -ENODATA if none came. */
int vfd_wire_ask(struct vfd_wire *wire, enum vfd_question question, u8 checksum)
{
	struct vfd_encoder *enc = &wire->encoder;
	unsigned int i;

	/* A guest may have turned on the module's cursor. */
	if (wire->holder == VFD_HOLDER_GUEST)
		for (i = 0; i < enc->stream.count; i++)
			enc->stream.bytes[i].busy_us += enc->protocol->cursor_us;

	return vfd_wire_empty(wire, question, checksum);
}

int vfd_wire_send(struct vfd_wire *wire)
{
	return vfd_wire_ask(wire, VFD_ASKED_NOTHING, 0);
}

/* For the engine's own picture: sends some of the stream, and leaves all of it there. */
int vfd_wire_send_part(struct vfd_wire *wire, unsigned int from, unsigned int count)
{
	const struct vfd_stream *stream = &wire->encoder.stream;

	lockdep_assert_held(&wire->lock);

	if (stream->overflow)
		return -EOVERFLOW;

	return vfd_link_send(wire->link, stream->bytes + from, count);
}

/* For bytes whose times allow for a cursor already. */
int vfd_wire_send_as_timed(struct vfd_wire *wire)
{
	return vfd_wire_empty(wire, VFD_ASKED_NOTHING, 0);
}

/* The command that was just sent takes too long to be waited for with the wire's lock held. */
void vfd_wire_note_long_command(struct vfd_wire *wire)
{
	WRITE_ONCE(wire->long_command, true);
	wire->long_command_probed = false;
}

/*
 * Waits for a slice of that time, and clears &vfd_wire.long_command once it is over.
 *
 * A GU-7000's MB may fall as soon as the command leaves its buffer. So a harmless byte
 * follows then, which keeps MB high until the command has really ended.
 */
int vfd_wire_wait_long_command(struct vfd_wire *wire)
{
	const struct vfd_byte probe = { .value = wire->encoder.protocol->harmless };
	u64 ends_at = vfd_link_idle_at(wire->link);
	int ret = 0;

	if (vfd_link_wait_ready(wire->link, min(ends_at, vfd_ms_from_now(VFD_LONG_SLICE_MS)),
				wire->long_command_probed)) {
		vfd_link_set_idle_at(wire->link, 0);
		if (vfd_model_has(wire->encoder.model, VFD_HAS_OPEN_TIMES) &&
		    !wire->long_command_probed) {
			wire->long_command_probed = true;
			ret = vfd_link_send(wire->link, &probe, 1);
			ends_at = max(ends_at, vfd_link_idle_at(wire->link));
			vfd_link_set_idle_at(wire->link, ends_at);
		}
	}
	WRITE_ONCE(wire->long_command, ktime_get_ns() < vfd_link_idle_at(wire->link));

	return ret;
}

/* Sends what the encoder holds with a request for the port, and returns the levels. */
int vfd_wire_read_port(struct vfd_wire *wire)
{
	wire->encoder.protocol->port->ask(&wire->encoder);

	return vfd_wire_ask(wire, VFD_ASKED_PORT, 0);
}

/*
 * Sends the next piece of the filler run. Returns 1 while more is to come, 0
 * after the last piece, or an error.
 */
int vfd_wire_send_filler(struct vfd_wire *wire, unsigned int *position)
{
	struct vfd_encoder *enc = &wire->encoder;
	int ret = *position ? 0 : vfd_link_end_packet(wire->link);
	bool more;

	if (ret)
		return ret;

	do {
		more = enc->protocol->filler(enc, (*position)++);
	} while (more && enc->stream.count < VFD_FILLER_PIECE);

	return vfd_wire_send(wire) ?: more;
}
