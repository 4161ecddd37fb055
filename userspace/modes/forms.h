/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The forms of a timing. Each has a function that searches a decoded text, and offers every
 * timing of its form that it finds there, sound or not. It offers none if the form is another.
 */
#ifndef SRCDRV_MODES_FORMS_H
#define SRCDRV_MODES_FORMS_H

#include <srcdrv/mode.h>

/* What a text says of a timing. The highest is taken. */
enum mode_rank {
	RANK_NONE,
	RANK_LISTED,
	RANK_CURRENT,
	RANK_PREFERRED,
};

/**
 * struct mode_offer - one timing of a text
 * @rank: its standing among the others
 * @mode: its figures, which need not have been checked
 * @error: why it cannot be used; empty if there is no such reason
 * @stated_hz: the frame rate that the text claims beside the figures, or 0
 */
struct mode_offer {
	enum mode_rank rank;
	struct srcdrv_mode mode;
	struct srcdrv_error error;
	u32 stated_hz;
};

/**
 * struct mode_choice - the offers of the highest rank so far; zeros at first
 * @best: the first offer of that rank
 * @rival: an offer of the same rank that differs from @best; it has RANK_NONE if there is none
 */
struct mode_choice {
	struct mode_offer best;
	struct mode_offer rival;
};

/* choice.c */
void mode_choice_add(struct mode_choice *choice, struct mode_offer *offer);
int mode_choice_take(const struct mode_choice *choice, struct srcdrv_mode *mode,
		     struct srcdrv_error *error);

bool modes_from_edid(struct mode_choice *choice, const u8 *bytes, size_t size);
void modes_from_edid_hex(struct mode_choice *choice, const char *text);
void modes_from_modelines(struct mode_choice *choice, const char *text);
void modes_from_xrandr(struct mode_choice *choice, const char *text);
void modes_from_raspberry_pi(struct mode_choice *choice, const char *text);
void modes_from_dpi_overlay(struct mode_choice *choice, const char *text);
void modes_from_listings(struct mode_choice *choice, const char *text);
void modes_from_devicetree(struct mode_choice *choice, const char *text);

/* Return: the next word, which is empty at the end. */
static inline struct srcdrv_span next_word(struct srcdrv_span *rest, const char *separators)
{
	struct srcdrv_span word = { rest->at, 0 };

	while (rest->len && !word.len)
		srcdrv_span_cut(rest, separators, &word);
	return word;
}

/* Return: the next line that is not blank, without its # comment; empty at the end. */
static inline struct srcdrv_span next_line(struct srcdrv_span *rest)
{
	struct srcdrv_span line = { rest->at, 0 }, whole;

	while (rest->len && !line.len) {
		srcdrv_span_cut(rest, "\n", &whole);
		srcdrv_span_cut(&whole, "#", &line);
	}
	return line;
}

static inline u32 khz_of_hz(u32 hz)
{
	return (hz + 500ULL) / 1000;
}

#endif /* SRCDRV_MODES_FORMS_H */
