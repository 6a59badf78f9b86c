/* SPDX-License-Identifier: GPL-2.0-only */
/* The one thread that sends, and the jobs that it runs. */

#ifndef VFD_WORKER_H
#define VFD_WORKER_H

#include <linux/mutex.h>
#include <linux/wait.h>

#include "../plan/plan.h"
#include "../protocol/protocol.h"
#include "../link/link.h"

struct vfd_device;

/**
 * struct vfd_glass - what the module shows, once the plan is carried out
 * @picture: the dots
 * @before: the dots before the plan
 * @next: the frame that is being planned
 * @serial: the &vfd_wanted.serial of @picture
 * @known: false until a full-screen write has replaced whatever was there
 * @plan: the operations under way
 * @next_op: the first of them that is not wholly sent yet
 * @next_piece: the first piece of it that is not
 * @luminance: as last sent
 * @power: as last sent
 * @frames: frames sent
 * @plan_ns: how long the last one took to plan
 */
struct vfd_glass {
	struct vfd_bitmap picture;
	struct vfd_bitmap before;
	struct vfd_bitmap next;
	u64 serial;
	bool known;
	struct vfd_plan plan;
	unsigned int next_op;
	unsigned int next_piece;
	unsigned int luminance;
	bool power;
	unsigned long frames;
	unsigned long plan_ns;
};

/**
 * struct vfd_recovery - the way back into step
 * @in_step: the module is between commands and has our modes, as far as we know
 * @between_commands: the module has just answered, so it needs no run of fillers
 * @cold: someone else may have used the module, so reset it
 * @lock_sent: the EEPROM lock has gone out; it is stored too, so it goes only once
 * @failures: faults in a row
 * @regained_at: when step was last regained
 * @retry_at: when to try again
 * @recoveries: faults so far
 */
struct vfd_recovery {
	bool in_step;
	bool between_commands;
	bool cold;
	bool lock_sent;
	unsigned int failures;
	u64 regained_at;
	u64 retry_at;
	unsigned long recoveries;
};

/**
 * struct vfd_check - the checking of what was sent
 * @has_answered: the module has at some time, so silence is a fault
 * @bytes: &vfd_link.bytes at the last check
 * @waiting_since: when bytes began to wait for the next, or 0
 * @call_at: when to try a silent module again
 * @call_ms: the pause after that
 * @errors: checksums that were wrong or missing
 */
struct vfd_check {
	bool has_answered;
	unsigned long bytes;
	u64 waiting_since;
	u64 call_at;
	unsigned int call_ms;
	unsigned long errors;
};

enum vfd_refresh_phase {
	VFD_REFRESH_IDLE,
	VFD_REFRESH_FILLER,
	VFD_REFRESH_REPAINT,
};

/**
 * struct vfd_refresh - the background repaint
 * @phase: what it does next
 * @position: the next filler, or the next row
 * @began_at: when the last round began
 * @piece_at: when the last piece was sent
 * @frames: &vfd_glass.frames at that time
 * @rounds: rounds completed
 */
struct vfd_refresh {
	enum vfd_refresh_phase phase;
	unsigned int position;
	u64 began_at;
	u64 piece_at;
	unsigned long frames;
	unsigned long rounds;
};

/**
 * struct vfd_worker - the sending side of a panel
 * @task: the thread
 * @queue: where it sleeps
 * @kicked: there may be new work
 * @wire: held from one command boundary to another; protects the link and all
 *	that follows here, and nests outside &vfd_device.lock
 * @running: the module is powered and the thread may send
 * @foreign: the modes and the glass are as the raw channel has left them
 * @wake_at: when a job wants to be asked again
 * @encoder: turns work into bytes
 * @planner: chooses the operations
 * @glass: what the module shows
 * @check: the checking of what was sent
 * @recovery: the way back into step
 * @refresh: the background repaint
 */
struct vfd_worker {
	struct task_struct *task;
	wait_queue_head_t queue;
	bool kicked;
	struct mutex wire; /* see above */
	bool running;
	bool foreign;
	u64 wake_at;
	struct vfd_encoder encoder;
	struct vfd_planner planner;
	struct vfd_glass glass;
	struct vfd_check check;
	struct vfd_recovery recovery;
	struct vfd_refresh refresh;
};

int vfd_worker_init(struct vfd_device *vfd);
int vfd_worker_start(struct vfd_device *vfd);
void vfd_worker_stop(struct vfd_device *vfd);
void vfd_worker_kick(struct vfd_device *vfd);
bool vfd_worker_is_due(struct vfd_device *vfd, u64 time);
int vfd_worker_send(struct vfd_device *vfd);
int vfd_worker_ask(struct vfd_device *vfd, enum vfd_question question, u8 checksum);
int vfd_worker_borrow(struct vfd_device *vfd);
int vfd_worker_give_back(struct vfd_device *vfd, int error);

/*
 * A job does one short piece of work and returns VFD_JOB_WORKED, or has none and
 * returns 0. An error means that the module may be out of step.
 */
#define VFD_JOB_WORKED	1

int vfd_check_job(struct vfd_device *vfd);
int vfd_light_job(struct vfd_device *vfd);
int vfd_draw_job(struct vfd_device *vfd);
int vfd_frame_job(struct vfd_device *vfd);
int vfd_recover_job(struct vfd_device *vfd);
int vfd_refresh_job(struct vfd_device *vfd);
int vfd_starved_refresh_job(struct vfd_device *vfd);

int vfd_check_find_replies(struct vfd_device *vfd);
int vfd_light_send(struct vfd_device *vfd, bool dark);
int vfd_recover_regain_step(struct vfd_device *vfd);
int vfd_recover_restore(struct vfd_device *vfd);
int vfd_recover_send_filler(struct vfd_device *vfd, unsigned int *position);
void vfd_recover_start_over(struct vfd_device *vfd);
void vfd_recover_fault(struct vfd_device *vfd, int error);
void vfd_refresh_restart(struct vfd_device *vfd);

#endif
