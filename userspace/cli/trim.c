// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Trimming a running bridge's VCOM from the keyboard. */

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/trim.h"

#define STEP_UV		10000
#define ESCAPE		0x1b

/* A terminal sends the named keys as an escape, a bracket and the characters here. */
static const struct step_key {
	char plain;
	const char *escaped;
	s32 uv;
} step_keys[] = {
	{ '+', "A", STEP_UV },		{ '-', "B", -STEP_UV },		/* up, down */
	{ '.', "C", STEP_UV / 10 },	{ ',', "D", -STEP_UV / 10 },	/* right, left */
	{ '>', "5~", STEP_UV * 10 },	{ '<', "6~", -STEP_UV * 10 },	/* page up, page down */
};

/**
 * struct keyboard - standard input, a key at a time
 * @signals: a signalfd, which is readable once the user has interrupted
 * @is_terminal: standard input is a terminal, so @saved must be restored
 * @saved: the terminal's original settings
 */
struct keyboard {
	int signals;
	bool is_terminal;
	struct termios saved;
};

static void keyboard_open(struct keyboard *keyboard)
{
	struct termios raw;
	sigset_t endings;

	sigemptyset(&endings);
	sigaddset(&endings, SIGINT);
	sigaddset(&endings, SIGTERM);
	sigaddset(&endings, SIGHUP);
	sigaddset(&endings, SIGQUIT);
	keyboard->signals = signalfd(-1, &endings, SFD_CLOEXEC);
	if (keyboard->signals >= 0)
		sigprocmask(SIG_BLOCK, &endings, NULL);
	keyboard->is_terminal = !tcgetattr(STDIN_FILENO, &keyboard->saved);
	if (!keyboard->is_terminal)
		return;
	raw = keyboard->saved;
	raw.c_lflag &= ~(ICANON | ECHO);
	raw.c_cc[VMIN] = 1;
	tcsetattr(STDIN_FILENO, TCSANOW, &raw);
}

static void keyboard_close(const struct keyboard *keyboard)
{
	if (keyboard->is_terminal)
		tcsetattr(STDIN_FILENO, TCSANOW, &keyboard->saved);
	if (keyboard->signals >= 0)
		close(keyboard->signals);
}

/* Return: the next byte, or EOF at the input's end or an interrupt. */
static int keyboard_read(const struct keyboard *keyboard)
{
	struct pollfd sources[] = {
		{ .fd = keyboard->signals, .events = POLLIN },
		{ .fd = STDIN_FILENO, .events = POLLIN },
	};
	u8 byte;

	while (poll(sources, ARRAY_SIZE(sources), -1) < 0)
		if (errno != EINTR)
			return EOF;
	return !sources[0].revents && read(STDIN_FILENO, &byte, 1) == 1 ? byte : EOF;
}

/*
 * Return: the next key, or EOF. An arrow or page key comes as the character that does the same
 * in step_keys[], and any other escape sequence as 0.
 */
static int read_key(const struct keyboard *keyboard)
{
	int byte = keyboard_read(keyboard);
	char escaped[8] = "";
	unsigned int i = 0;

	while (byte == ESCAPE) {
		byte = keyboard_read(keyboard);
		if (byte != '[' && byte != 'O')
			continue;
		do {
			byte = keyboard_read(keyboard);
			escaped[i++] = byte;
		} while (byte != EOF && byte < '@' && i + 1 < sizeof(escaped));
		for (i = 0; i < ARRAY_SIZE(step_keys); i++)
			if (!strcmp(escaped, step_keys[i].escaped))
				return step_keys[i].plain;
		return byte == EOF ? EOF : 0;
	}
	return byte;
}

static s32 step_of(int key)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(step_keys); i++)
		if (key == step_keys[i].plain)
			return step_keys[i].uv;
	return 0;
}

/* @wanted_uv is kept apart from what the DAC took, so that steps finer than its own add up. */
static int take_step(const struct bridge *bridge, const struct srcdrv_config *config,
		     s32 *wanted_uv, s32 step_uv, struct srcdrv_error *error)
{
	s32 middle_uv = (config->gamma_uv[0] + config->gamma_uv[config->references - 1]) / 2;
	s32 next_uv = *wanted_uv + step_uv;
	struct srcdrv_error volts;
	int ret;

	/* A key that is held down must not run VCOM to a rail. */
	if (next_uv < 0 || (abs(next_uv - middle_uv) > (s32)config->avdd_uv / 4 &&
			    abs(next_uv - middle_uv) > abs(*wanted_uv - middle_uv))) {
		message("vcom stays within avdd / 4 of the references' middle, %s V",
			SRCDRV_VOLTS(middle_uv));
		return 0;
	}
	ret = bridge_set_vcom(bridge, next_uv, error);
	if (ret == -EINVAL) {
		message("%s", error->text);
		return 0;
	}
	ret = ret ?: bridge_read(bridge->config, "vcom", &volts, error);
	if (ret)
		return ret;
	*wanted_uv = next_uv;
	message("vcom=%s", volts.text);
	return 0;
}

static int print_config(const struct bridge *bridge, struct srcdrv_error *error)
{
	FILE *file = fopen(bridge->config, "re");
	int byte;

	if (!file)
		return srcdrv_fail(error, -EIO, "%.200s: %s", bridge->config, strerror(errno));
	while ((byte = getc(file)) != EOF)
		putchar(byte);
	fclose(file);
	return 0;
}

/**
 * trim_check() - refuse a board on which a trim would move no voltage
 * @bridge: the running bridge to be trimmed
 * @error: receives the reason
 *
 * Return: 0 or a negative error number.
 */
int trim_check(const struct bridge *bridge, struct srcdrv_error *error)
{
	struct srcdrv_error dacs;
	int ret = bridge_read(bridge->status, "dacs", &dacs, error);

	if (ret || bridge->is_virtual || strstr(dacs.text, "vcom"))
		return ret;
	return srcdrv_fail(error, -ENODEV,
			   "--trim-vcom: VCOM has no DAC among the node's io-channels; show pattern:flicker, and turn its trimmer");
}

/**
 * trim_vcom() - follow the keys, and print the config that results
 * @bridge: one that has passed trim_check()
 * @config: its settings now
 * @error: receives the reason for a failure
 *
 * Only Enter keeps the new VCOM. Any other end restores the old one and prints nothing.
 *
 * Return: 0 or a negative error number.
 */
int trim_vcom(const struct bridge *bridge, const struct srcdrv_config *config,
	      struct srcdrv_error *error)
{
	s32 wanted_uv = config->vcom_uv;
	struct keyboard keyboard;
	struct srcdrv_error ignored;
	int key, ret = 0;

	keyboard_open(&keyboard);
	message("vcom=%s; find the least flicker. + and - or up and down: 10 mV; . and , or right and left: 1 mV; > and < or the page keys: 100 mV. Enter keeps it, and q gives up",
		SRCDRV_VOLTS(config->vcom_uv));
	do {
		key = read_key(&keyboard);
		if (step_of(key))
			ret = take_step(bridge, config, &wanted_uv, step_of(key), error);
	} while (!ret && key != EOF && key != 'q' && key != '\n' && key != '\r');
	keyboard_close(&keyboard);
	if (key == '\n' || key == '\r')
		return print_config(bridge, error);
	if (bridge_set_vcom(bridge, config->vcom_uv, ret ? &ignored : error))
		return -EIO;
	message("vcom is %s V again", SRCDRV_VOLTS(config->vcom_uv));
	return ret;
}
