// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Random modesets, DPMS, suspends, unbinds and faults on a test board with every
 * supply. The judge knows only the board's own log, and nothing that the bridge says.
 */

#include <sys/mman.h>

#include "kms.h"

#define BOARD		"/sys/kernel/debug/srcdrv_test_board"
#define DRIVERS		"/sys/bus/platform/drivers"
#define HOST_NODE	"/proc/device-tree/host"
#define PINS_NODE	"/proc/device-tree/pins"
#define PATIENCE_MS	60000
#define POLL_MS		20

/* The steps in the datasheets' order, then what they depend on. */
enum signal { VCC, VGL, ENABLE, GATES, AVDD, VREF, VCOM, VGH, BACKLIGHT, VIDEO, STALLED, READY };

static const char *const names[] = {
	"vcc", "vgl", "enable", "gates", "avdd", "vref", "vcom", "vgh", "backlight",
	"video", "stalled", "ready"
};

#define BIT(signal)	(1U << (signal))
#define STEPS		(BIT(VIDEO) - 1)
#define ANALOGUE	(STEPS & ~(BIT(AVDD) - 1))

struct action {
	const char *name;
	void (*run)(void);
};

static struct kms *kms;

static struct {
	bool has_vblanks, has_ready;
	uint32_t fb;
	/* BIT(signal) for each that the log last showed as 1. */
	unsigned int high;
	/* BIT(signal) of the analogue supply that refuses to go off, if one does. */
	unsigned int stuck;
	bool display_on, controller_faulty, suspending;
	/* A call has failed since the display was last off, so it may rightly be dark. */
	bool may_be_dark;
	unsigned int power_ups;
} board;

static bool polarity_alternates(void)
{
	unsigned int needed = BIT(ENABLE) | BIT(VIDEO) | (board.has_ready ? BIT(READY) : 0);

	return (board.high & (needed | BIT(STALLED))) == needed;
}

static void judge(enum signal signal, bool high)
{
	unsigned int before = BIT(signal) - 1, after = STEPS & ~before & ~BIT(signal);

	if (BIT(signal) & STEPS && high)
		EQUAL(board.high & before, before);
	if (BIT(signal) & ANALOGUE && high)
		CHECK(polarity_alternates());
	/* A stuck supply holds the logic on, but not the other analogue supplies. */
	if (BIT(signal) & ANALOGUE)
		after &= ~board.stuck;
	/* Nor can it hold the panel node's pin in a suspend, where its own driver lowers it. */
	if (signal == GATES && board.suspending)
		after &= ~board.stuck;
	if (BIT(signal) & STEPS && !high)
		EQUAL(board.high & after, 0);
	if (signal == VIDEO && !high)
		EQUAL(board.high & ANALOGUE & ~board.stuck, 0);

	board.high = high ? board.high | BIT(signal) : board.high & ~BIT(signal);
	board.power_ups += signal == BACKLIGHT && high;
}

/* Reading on from the last place loses no line, as emptying a busy log would. */
static void judge_log(int log)
{
	static char text[65536];
	ssize_t size = read(log, text, sizeof(text) - 1);
	char name[16], *line, *rest = text;
	unsigned int signal;
	int level;

	CHECK(size >= 0);
	text[size] = '\0';
	while ((line = strsep(&rest, "\n")) && *line) {
		printf("#   %s\n", line);
		EQUAL(sscanf(line, "%*d %15[a-z]=%d", name, &level), 2);
		for (signal = 0; strcmp(name, names[signal]); signal++)
			CHECK(signal + 1 < ARRAY_SIZE(names));
		judge(signal, level);
	}
}

static bool is_settled(void)
{
	unsigned int on = board.high & STEPS;

	if (!board.display_on)
		return board.stuck & on ? !(on & ANALOGUE & ~board.stuck) : !on;
	if (board.controller_faulty || board.high & BIT(STALLED))
		return !(on & ANALOGUE & ~board.stuck);
	if (on == STEPS)
		return true;
	return board.may_be_dark && !(on & ANALOGUE & ~board.stuck) &&
	       (!on || on & board.stuck);
}

/* Whatever must go off does, and a healthy display that is on gets all its supplies. */
static void settle(int log)
{
	unsigned int waited_ms;

	for (waited_ms = 0; judge_log(log), !is_settled(); waited_ms += POLL_MS) {
		CHECK(waited_ms < PATIENCE_MS);
		usleep(POLL_MS * 1000);
	}
}

static void set_display(bool on)
{
	board.may_be_dark &= on && board.display_on;
	board.display_on = on;
}

static void modeset(void)
{
	drmModeModeInfo mode = kms->mode;

	mode.clock -= 100 * (random() % 3);
	CHECK(!set_mode(kms, board.fb, &mode));
	set_display(true);
}

static void switch_off(void)
{
	CHECK(!drmModeSetCrtc(kms->fd, kms->crtc, 0, 0, 0, NULL, 0, NULL));
	set_display(false);
}

static void dpms(void)
{
	if (!property_value(kms, kms->crtc, "MODE_ID")) {
		modeset();
		return;
	}
	CHECK(!set_dpms(kms, !board.display_on));
	set_display(!board.display_on);
}

/* The board turns the system back once its parts are suspended. */
static void suspend(void)
{
	board.suspending = true;
	FAILS(put("/sys/power", "state", "freeze"), EBUSY);
}

/* A mapping would keep the device, and with it the bridge, after the file is closed. */
static void make_fb(void)
{
	struct buffer buffer = fb_solid(kms, WIDTH, HEIGHT, 0);

	CHECK(!munmap(buffer.map, buffer.size));
	board.fb = buffer.id;
}

/* One of the two goes first, under the client. A stuck supply makes the regulator core warn. */
static void rebind(void)
{
	bool bridge_first = random() % 2;

	if (board.stuck)
		return;
	CHECK(!bridge_first || !put(DRIVERS "/srcdrv", "unbind", "source-driver"));
	CHECK(!put(DRIVERS "/test-dpi-host", "unbind", "host"));
	close(kms->fd);
	CHECK(!bridge_first || !put(DRIVERS "/srcdrv", "bind", "source-driver"));
	CHECK(!put(DRIVERS "/test-dpi-host", "bind", "host"));
	CHECK(!put(BOARD "/host", "stalled", "0"));
	kms_open(kms, "dpihost");
	make_fb();
	set_display(false);
}

/* One regulator or GPIO call of a modeset or of DPMS fails. */
static void failing_call(void)
{
	char nth[16];

	snprintf(nth, sizeof(nth), "%ld", 1 + random() % 30);
	CHECK(!put(BOARD, "fail_nth", nth));
	(random() % 2 ? modeset : dpms)();
	CHECK(!put(BOARD, "fail_nth", "0"));
	board.may_be_dark = board.display_on;
}

static void stick_or_free(void)
{
	enum signal supply = board.stuck ? __builtin_ctz(board.stuck) : AVDD + random() % 4;
	char directory[96];

	snprintf(directory, sizeof(directory), BOARD "/regulator-lcd-%s", names[supply]);
	CHECK(!put(directory, "sticks", board.stuck ? "0" : "1"));
	board.stuck ^= BIT(supply);
}

static bool waits_only_for_ready(void)
{
	char status[4096] = "";

	CHECK(read_all(open_in(kms->bridge, "status", O_RDONLY), status, sizeof(status) - 1) > 0);
	return strstr(status, "ready pin");
}

/* Noticing a stall takes some frames. Let them pass before ready may rise. */
static void stall_or_resume(void)
{
	bool stall = !(board.high & BIT(STALLED));

	if (!board.has_vblanks)
		return;
	CHECK(!put(BOARD "/host", "stalled", stall ? "1" : "0"));
	while (stall && waits_only_for_ready())
		usleep(POLL_MS * 1000);
}

static void drop_or_raise_ready(void)
{
	if (!board.has_ready)
		return;
	board.controller_faulty = !board.controller_faulty;
	CHECK(!put(BOARD "/pins", "ready", board.controller_faulty ? "0" : "1"));
}

static void mend_everything(void)
{
	if (board.stuck)
		stick_or_free();
	if (board.high & BIT(STALLED))
		stall_or_resume();
	if (board.controller_faulty)
		drop_or_raise_ready();
}

static void perform(const struct action *action, int log)
{
	printf("# %s\n", action->name);
	board.suspending = false;
	action->run();
	settle(log);
}

static void random_sequence(struct kms *device)
{
	static const struct action actions[] = {
		TEST(modeset), TEST(modeset), TEST(switch_off), TEST(dpms), TEST(dpms),
		TEST(suspend), TEST(rebind), TEST(failing_call), TEST(failing_call),
		TEST(stick_or_free), TEST(stall_or_resume), TEST(drop_or_raise_ready),
		TEST(mend_everything), TEST(mend_everything),
	};
	static const struct action ending[] = {
		TEST(mend_everything), TEST(switch_off), TEST(modeset), TEST(switch_off)
	};
	int log = open_in(BOARD, "log", O_RDONLY);
	unsigned int i;

	kms = device;
	board.has_vblanks = !access(HOST_NODE "/vblanks", F_OK);
	board.has_ready = !access(PINS_NODE "/has-ready", F_OK);
	CHECK(log >= 0 && !put("/sys/power", "pm_async", "0"));
	CHECK(!put("/sys/power", "sync_on_suspend", "0"));
	make_fb();

	for (i = effort(40, 600); i; i--)
		perform(&actions[random() % ARRAY_SIZE(actions)], log);
	for (i = 0; i < ARRAY_SIZE(ending); i++)
		perform(&ending[i], log);
	CHECK(board.power_ups > 1);
}

const struct test sequence_tests[] = { TEST(random_sequence), { } };
