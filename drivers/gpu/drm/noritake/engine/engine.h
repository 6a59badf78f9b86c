/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The engine has the thread that sends frames and luminance to the module, and that recovers
 * from faults. Other layers change the requested state and return at once. A layer that needs a
 * reply from the module acquires the link between two commands.
 *
 * The engine calls upper layers only through &struct vfd_frame_source and &struct vfd_port_user.
 * It may use scheduler/, link/, trace/, protocol/ and compat/.
 */

#ifndef VFD_ENGINE_H
#define VFD_ENGINE_H

#include "../link/link.h"
#include "../protocol/protocol.h"

struct vfd_engine;

/* The sending side of the link. Only a running job and vfd_engine_acquire_tx() provide one. */
struct vfd_tx;

/*
 * A job is a function that the worker calls. It sends a few whole commands and returns
 * VFD_JOB_WORKED, or has nothing to do and returns 0. An error starts a resync.
 */
#define VFD_JOB_WORKED	1

enum vfd_update {
	VFD_UPDATE_AUTO,
	VFD_UPDATE_FULL,
};

/**
 * struct vfd_settings - the requested state, except for the picture
 * @luminance: the level, where 0 is dark
 * @power: the user wants the high-voltage supply on
 * @active: the display is not blanked
 * @update: whether a frame is sent as its changes or as a full screen
 * @update_trusted: a privileged user chose @update, so a full screen may go as one command. Old
 *	firmware lacks that command and would run its data as commands, which can write the EEPROM.
 * @refresh_interval: seconds between background repaints, or 0 for none
 * @idle_timeout: seconds from the last vfd_engine_note_activity() until the panel dims, or 0
 * @idle_luminance: the highest luminance of a dimmed panel
 */
struct vfd_settings {
	unsigned int luminance;
	bool power;
	bool active;
	enum vfd_update update;
	bool update_trusted;
	unsigned int refresh_interval;
	unsigned int idle_timeout;
	unsigned int idle_luminance;
};

/* The engine sends no picture while the panel is off. */
static inline bool vfd_settings_are_on(struct vfd_settings settings)
{
	return settings.power && settings.active;
}

/**
 * struct vfd_frame_source - the layer that calls vfd_engine_show()
 * @shown: reports that the frames up to @seqno are on the glass at @time, or were dropped
 * @flush: passes all that has been drawn so far to vfd_engine_show(). It is called with no lock
 *	held, and may be called after unbind.
 */
struct vfd_frame_source {
	void (*shown)(struct vfd_frame_source *source, u64 seqno, u64 time);
	void (*flush)(struct vfd_frame_source *source);
};

/**
 * struct vfd_port_user - the keypad or the GPIO chip on the I/O port; each callback is optional
 * @job: the job with the highest priority
 * @restore: encodes the settings of the port again; @restarted is true if the module may have
 *	been reset
 * @no_replies: reports that the module does not reply, and never has
 * @link_down: reports that nothing can be sent for a while
 */
struct vfd_port_user {
	int (*job)(struct vfd_port_user *user, struct vfd_tx *tx);
	void (*restore)(struct vfd_port_user *user, struct vfd_tx *tx, bool restarted);
	void (*no_replies)(struct vfd_port_user *user, struct vfd_tx *tx);
	void (*link_down)(struct vfd_port_user *user);
};

/**
 * struct vfd_engine_counters - statistics since probe
 * @frames: frames sent
 * @plan_ns: the time that the last plan took to make
 * @checksum_errors: checksums that were wrong or missing
 * @recoveries: faults noticed
 * @refreshes: background repaints completed
 */
struct vfd_engine_counters {
	unsigned long frames;
	unsigned long plan_ns;
	unsigned long checksum_errors;
	unsigned long recoveries;
	unsigned long refreshes;
};

/**
 * struct vfd_glass_state - what the module shows besides its dots, as far as the driver knows
 * @changes: rises when the dots change, or one of the members from @seqno to @faults
 * @seqno: the frames up to this one are on the glass, or will not be sent
 * @luminance: the level that the module has, which is 0 while the panel is off
 * @raw: a raw client has used the module, so the dots and @luminance may be wrong
 * @in_sync: false while the module starts, is suspended or recovers from a fault
 * @no_replies: the module used to reply, and has stopped
 * @faults: recoveries, timeouts of MB and packets sent again
 * @frames: frames sent
 * @busy_ns: &vfd_link_counters.busy_ns
 * @removed: the device has been unbound
 */
struct vfd_glass_state {
	unsigned long changes;
	u64 seqno;
	unsigned int luminance;
	bool raw;
	bool in_sync;
	bool no_replies;
	unsigned long faults;
	unsigned long frames;
	u64 busy_ns;
	bool removed;
};

/* Setup and teardown. A stopped engine does not touch the link, so it may outlive the link. */
struct vfd_engine *vfd_engine_create(struct vfd_link *link, const struct vfd_model *model,
				     const struct vfd_options *options, bool refresh_reset);
void vfd_engine_destroy(struct vfd_engine *engine);
void vfd_engine_set_source(struct vfd_engine *engine, struct vfd_frame_source *source);
void vfd_engine_set_port_user(struct vfd_engine *engine, struct vfd_port_user *user);
int vfd_engine_spawn(struct vfd_engine *engine, struct device *dev);
int vfd_engine_start(struct vfd_engine *engine);
void vfd_engine_stop(struct vfd_engine *engine);
void vfd_engine_suspend(struct vfd_engine *engine);
int vfd_engine_set_fast_option(struct vfd_engine *engine, unsigned int option, bool on);
int vfd_engine_repaint(struct vfd_engine *engine);

/* None of these functions waits for the link. */
const struct vfd_model *vfd_engine_model(const struct vfd_engine *engine);
const struct vfd_options *vfd_engine_options(const struct vfd_engine *engine);
u64 vfd_engine_screen_ns(const struct vfd_engine *engine);
struct vfd_engine_counters vfd_engine_counters(const struct vfd_engine *engine);
void vfd_engine_kick(struct vfd_engine *engine);
void vfd_engine_show(struct vfd_engine *engine, const struct vfd_bitmap *picture, bool at_cursor);
u64 vfd_engine_seqno(struct vfd_engine *engine);
void vfd_engine_copy_picture(struct vfd_engine *engine, struct vfd_bitmap *copy);
struct vfd_settings vfd_engine_settings(struct vfd_engine *engine);
void vfd_engine_set_luminance(struct vfd_engine *engine, unsigned int luminance, bool power);
void vfd_engine_set_active(struct vfd_engine *engine, bool active);
void vfd_engine_set_update(struct vfd_engine *engine, enum vfd_update update, bool trusted);
void vfd_engine_set_refresh_interval(struct vfd_engine *engine, unsigned int seconds);
void vfd_engine_set_idle_timeout(struct vfd_engine *engine, unsigned int seconds);
void vfd_engine_set_idle_luminance(struct vfd_engine *engine, unsigned int luminance);
void vfd_engine_note_activity(struct vfd_engine *engine);
bool vfd_engine_is_idle(struct vfd_engine *engine);
struct vfd_glass_state vfd_engine_read_glass(struct vfd_engine *engine, struct vfd_bitmap *picture);
wait_queue_head_t *vfd_engine_glass_queue(struct vfd_engine *engine);

/* These functions let a caller send a few commands from its own context. */
struct vfd_tx *vfd_engine_acquire_tx(struct vfd_engine *engine);
int vfd_engine_release_tx(struct vfd_engine *engine, int error);

/* These functions hand the module to a raw client, which may change its picture and modes. */
int vfd_engine_raw_open(struct vfd_engine *engine);
void vfd_engine_raw_close(struct vfd_engine *engine);
int vfd_engine_raw_begin(struct vfd_engine *engine);
bool vfd_engine_is_raw(struct vfd_engine *engine);
int vfd_engine_wait_long_command(struct vfd_engine *engine);

/* To send, encode whole commands and then call a send or query function, which empties txbuf. */
struct vfd_encoder *vfd_tx_encoder(struct vfd_tx *tx);
struct vfd_link *vfd_tx_link(struct vfd_tx *tx);
int vfd_tx_send(struct vfd_tx *tx);
int vfd_tx_send_as_timed(struct vfd_tx *tx);
void vfd_tx_note_long_command(struct vfd_tx *tx);
int vfd_tx_query(struct vfd_tx *tx, enum vfd_query query, u8 checksum);
int vfd_tx_read_port(struct vfd_tx *tx);
bool vfd_tx_is_due(struct vfd_tx *tx, u64 time);

#endif
