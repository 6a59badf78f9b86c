// SPDX-License-Identifier: GPL-2.0-only
/* Sets a link up, powers and resets the module, and takes the commands and queries to send. */

#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "../compat/compat.h"
#include "internal.h"

/* A wiring fault may last for years, so it must not fill the log. Our own choice. */
#define VFD_WARNING_PERIOD	(10 * 60 * HZ)
#define VFD_WARNINGS_PER_PERIOD	5

/* The time for the module's voltage converter and brown-out detector to settle. Assumed. */
#define VFD_POWER_UP_US		100000

/*
 * The length of a /RES pulse, on top of &vfd_firmware.reset_pulse_us. It is our own choice, far
 * above the 500 ns of the GU84x16D-K610A1 datasheet, "Reset timing", and the 100 ns of the
 * GU280X16G-7806A datasheet, section 5.4.
 */
#define VFD_RESET_PULSE_US	100

/* MB may float while the firmware starts, so it is ignored this long after /RES. Assumed. */
#define VFD_RESET_IGNORE_MB_US	60000U

/*
 * Allocates a link, which lives until unbind. This step is separate from vfd_link_open(), because
 * the bus may call vfd_link_receive() as soon as that function has set it up.
 */
struct vfd_link *vfd_link_create(struct vfd_bus *bus)
{
	struct vfd_link *link = devm_kzalloc(bus->dev, sizeof(*link), GFP_KERNEL);

	if (!link)
		return NULL;

	link->bus = bus;
	link->firmware = bus->model->firmware;
	link->nop = link->firmware->protocol->nop;
	mutex_init(&link->parser_lock);
	init_waitqueue_head(&link->reply_queue);
	BLOCKING_INIT_NOTIFIER_HEAD(&link->listeners);
	ratelimit_state_init(&link->warnings, VFD_WARNING_PERIOD, VFD_WARNINGS_PER_PERIOD);
	ratelimit_set_flags(&link->warnings, RATELIMIT_MSG_ON_RELEASE);

	return link;
}

/* Paces all further bytes for the VFD_FAST_* flags in @fast. */
void vfd_link_set_fast_options(struct vfd_link *link, unsigned int fast)
{
	unsigned int depth = vfd_model_depth(link->bus->model, link->bus->ops->interface, fast);

	link->pacer.timing.depth = min_t(unsigned int, depth, VFD_MAX_DEPTH);
	/* Count the new depth from an empty buffer, once the bytes sent so far are finished. */
	vfd_link_set_idle_at(link, vfd_link_idle_at(link));
}

/* Sets up the bus, which completes @wiring, and requests the supply, /RES and MB. */
int vfd_link_open(struct vfd_link *link, struct vfd_wiring *wiring)
{
	struct vfd_timing *timing = &link->pacer.timing;
	struct device *dev = link->bus->dev;
	int ret;

	link->packet_mode = wiring->options.packet_mode;
	timing->scan_ns = link->firmware->scan_us * NSEC_PER_USEC;
	timing->max_transfer = VFD_MAX_TRANSFER;
	vfd_link_set_fast_options(link, wiring->options.fast);

	ret = link->bus->ops->setup(link->bus, wiring, timing);
	if (ret)
		return ret;

	link->supply = devm_regulator_get_optional(dev, "vcc");
	if (PTR_ERR(link->supply) == -ENODEV && !device_property_present(dev, "vcc-supply"))
		link->supply = NULL;
	if (IS_ERR(link->supply))
		return dev_err_probe(dev, PTR_ERR(link->supply), "cannot get vcc-supply\n");

	link->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(link->reset))
		return dev_err_probe(dev, PTR_ERR(link->reset), "cannot get reset-gpios\n");

	return vfd_busy_init(link, wiring->busy_on_bus);
}

const struct vfd_timing *vfd_link_timing(const struct vfd_link *link)
{
	return &link->pacer.timing;
}

/* Records the event that describes the module and its bus. A replay can start from there. */
void vfd_link_trace_settings(const struct vfd_link *link, const struct vfd_encoder *enc)
{
	const char *busy_line = link->mb.has_irq ? "interrupt" : "polled";

	trace_vfd_link(link->bus->dev, enc, link->bus->settings,
		       vfd_busy_is_wired(link) ? busy_line : "none");
}

/* The counters need no lock, so they can be read even while a sender is stuck. */
struct vfd_link_counters vfd_link_counters(const struct vfd_link *link)
{
	return (struct vfd_link_counters){
		.bytes = READ_ONCE(link->counters.bytes),
		.busy_timeouts = READ_ONCE(link->counters.busy_timeouts),
		.resends = READ_ONCE(link->counters.resends),
		.busy_ns = READ_ONCE(link->counters.busy_ns),
	};
}

/* Prints a rate-limited warning about a fault of the wiring or the module. */
void vfd_link_warn(struct vfd_link *link, const char *format, ...)
{
	va_list arguments;
	struct va_format message = { .fmt = format, .va = &arguments };

	if (!vfd_link_may_warn(link))
		return;

	va_start(arguments, format);
	dev_warn(link->bus->dev, "%pV", &message);
	va_end(arguments);
}

/*
 * The module is starting up. Holds the next byte back until @time, or until MB falls. A pulse on
 * /RES soon after power-on does not shorten the wait for the power-on.
 */
static void vfd_link_hold_until(struct vfd_link *link, u64 time)
{
	/* A receiver that is still starting would miss the first bits, so no lead time applies. */
	vfd_link_set_idle_at(link, max(time, link->ready_at) + link->pacer.timing.lead_ns);
	vfd_busy_rearm(link, ktime_get_ns());
	link->backlog = link->pacer.timing.depth;
}

int vfd_link_power_on(struct vfd_link *link)
{
	const struct vfd_firmware *firmware = link->firmware;
	u64 start_up_ns = (u64)(firmware->power_up_us ?: VFD_POWER_UP_US + firmware->reset_us) *
			  NSEC_PER_USEC;
	int ret;

	/*
	 * With no supply to switch, the module started together with the host or with its USB
	 * adapter. The module may also still be running a command from before a suspend.
	 */
	if (!link->supply) {
		link->ready_at = link->bus->powered_at + start_up_ns;
		vfd_link_hold_until(link, vfd_link_idle_at(link));
		return 0;
	}

	ret = regulator_enable(link->supply);
	if (ret) {
		dev_err(link->bus->dev, "cannot enable vcc-supply: %pe\n", ERR_PTR(ret));
		return ret;
	}

	trace_vfd_power(link->bus->dev, true, false);
	link->ready_at = ktime_get_ns() + start_up_ns;
	fsleep(VFD_POWER_UP_US);
	vfd_link_hold_until(link, 0);

	return 0;
}

void vfd_link_power_off(struct vfd_link *link)
{
	if (!link->supply)
		return;

	regulator_disable(link->supply);
	trace_vfd_power(link->bus->dev, false, false);
}

bool vfd_link_has_reset(const struct vfd_link *link)
{
	return link->reset;
}

int vfd_link_pulse_reset(struct vfd_link *link)
{
	const struct vfd_byte padding = { .value = link->firmware->protocol->safe_byte };
	unsigned int reset_us = link->firmware->reset_us;
	u64 released_at;
	int ret = 0;

	/* Send a byte first, so that the stray clock edge comes before the reset that undoes it. */
	if (link->bus->stray_edge)
		ret = vfd_link_transmit(link, &padding, 1);

	gpiod_set_value_cansleep(link->reset, 1);
	trace_vfd_power(link->bus->dev, true, true);
	fsleep(VFD_RESET_PULSE_US + link->firmware->reset_pulse_us);
	gpiod_set_value_cansleep(link->reset, 0);
	trace_vfd_power(link->bus->dev, true, false);
	released_at = ktime_get_ns();

	vfd_link_hold_until(link, released_at + (u64)reset_us * NSEC_PER_USEC);
	vfd_sleep_until(released_at + (u64)min(reset_us, VFD_RESET_IGNORE_MB_US) * NSEC_PER_USEC);

	return ret;
}

/*
 * Sends @bytes, and returns when the bus has sent the last one. The module may still be busy
 * then: the next call waits for that.
 */
int vfd_link_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count)
{
	u64 began = max(ktime_get_ns(), link->counted_until);
	int ret;

	link->sum += vfd_sum(bytes, count);
	ret = link->packet_mode ? vfd_link_send_packets(link, bytes, count) :
				  vfd_link_transmit(link, bytes, count);

	link->counted_until = max(began, vfd_link_idle_at(link));
	WRITE_ONCE(link->counters.busy_ns, link->counters.busy_ns + link->counted_until - began);

	return ret;
}

/**
 * vfd_link_query() - send a query, and wait for its answer
 * @link: the link
 * @bytes: whole commands, of which the last is the query
 * @count: the number of @bytes
 * @query: what the query asks for
 * @checksum: with VFD_QUERY_CHECKSUM, the only byte that counts as the answer
 * @nop: &vfd_protocol.nop or &vfd_protocol.own_nop, which SPI sends to fetch the answer
 *
 * Return: the answer, -ENODATA if none came, or the bus's error.
 */
int vfd_link_query(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count,
		   enum vfd_query query, u8 checksum, const struct vfd_byte *nop)
{
	int ret;

	link->nop = nop;
	scoped_guard(mutex, &link->parser_lock)
		vfd_parser_ask(&link->parser, query, checksum);

	ret = vfd_link_send(link, bytes, count);
	/* The module clears its checksum when it is asked for it. */
	if (query != VFD_QUERY_PORT)
		link->sum = 0;
	if (!ret)
		ret = vfd_link_wait_reply(link, &link->parser.answer);

	scoped_guard(mutex, &link->parser_lock)
		vfd_parser_ask(&link->parser, VFD_QUERY_NONE, 0);

	return ret;
}

/* Returns true if the module has a command that reads its checksum on this bus. */
bool vfd_link_has_sum(const struct vfd_link *link)
{
	return link->firmware->protocol->query_checksum && vfd_bus_has(link->bus, VFD_BUS_SERIAL);
}

/* Returns what the module's checksum should be after the bytes sent so far. */
u8 vfd_link_sum(const struct vfd_link *link)
{
	return link->sum;
}

void vfd_link_clear_sum(struct vfd_link *link)
{
	link->sum = 0;
}

/* Returns true if no other byte from the module could be mistaken for the checksum @sum. */
bool vfd_link_sum_is_unambiguous(const struct vfd_link *link, u8 sum)
{
	return vfd_checksum_is_unambiguous(sum, link->firmware->protocol->own_nop[0].value);
}
