// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The parameters of the overlay vc4-kms-dpi-generic, from a Raspberry Pi's config.txt. They
 * follow the overlay's name, or stand in dtparam lines before the next overlay.
 *
 *   dtoverlay=vc4-kms-dpi-generic,hactive=800,hfp=40,hsync=128,hbp=88
 *   dtparam=clock-frequency=40000000,hsync-invert
 */

#include "modes/forms.h"

enum axis_parameter { ACTIVE, FRONT, SYNC, BACK, INVERT, AXIS_PARAMETERS };
enum { HORIZONTAL = 0, VERTICAL = AXIS_PARAMETERS, CLOCK_HZ = 2 * AXIS_PARAMETERS, PARAMETERS };

static const char *const names[PARAMETERS] = {
	"hactive", "hfp", "hsync", "hbp", "hsync-invert",
	"vactive", "vfp", "vsync", "vbp", "vsync-invert", "clock-frequency",
};

/**
 * struct overlay - one use of the overlay
 * @values: the value of each parameter
 * @given: a parameter of the timing has been read
 * @offer: receives the timing, or what is wrong with a parameter
 */
struct overlay {
	u32 values[PARAMETERS];
	bool given;
	struct mode_offer offer;
};

/* The overlay's own timing, which holds wherever a parameter is left out. */
static const struct overlay defaults = {
	.values = { 800, 24, 72, 96, 0, 480, 3, 10, 7, 0, 29500000 },
	.offer.rank = RANK_PREFERRED,
};

static bool is_off(struct srcdrv_span value)
{
	return srcdrv_span_is(value, "0") || srcdrv_span_is(value, "off") ||
	       srcdrv_span_is(value, "no") || srcdrv_span_is(value, "false");
}

static void read_parameters(struct overlay *overlay, struct srcdrv_span rest)
{
	struct srcdrv_span value, name;
	unsigned int i;

	while ((value = next_word(&rest, ",")).len) {
		srcdrv_span_cut(&value, "=", &name);
		value = srcdrv_span_trim(value);
		for (i = 0; i < PARAMETERS && !srcdrv_span_is(name, names[i]);)
			i++;
		if (i == PARAMETERS)
			continue;
		overlay->given = true;
		if (i % AXIS_PARAMETERS == INVERT)
			overlay->values[i] = !is_off(value);
		else if (!srcdrv_span_integer(value, &overlay->values[i]))
			srcdrv_error_set(&overlay->offer.error,
					 "mode: the overlay's %s, %s, is not a whole number",
					 names[i], srcdrv_quote(value).text);
	}
}

static struct srcdrv_axis axis_of(const u32 *values)
{
	return srcdrv_axis_of_porches(values[ACTIVE], values[FRONT], values[SYNC], values[BACK],
				      !values[INVERT]);
}

static void offer_overlay(struct mode_choice *choice, struct overlay *overlay)
{
	overlay->offer.mode = (struct srcdrv_mode){ khz_of_hz(overlay->values[CLOCK_HZ]),
						    axis_of(overlay->values + HORIZONTAL),
						    axis_of(overlay->values + VERTICAL) };
	if (overlay->given)
		mode_choice_add(choice, &overlay->offer);
	*overlay = defaults;
}

/**
 * modes_from_dpi_overlay() - find the timings that a config.txt gives to the DPI overlay
 * @choice: is offered each
 * @text: decoded; it may be the dtparam lines alone
 */
void modes_from_dpi_overlay(struct mode_choice *choice, const char *text)
{
	struct srcdrv_span rest = srcdrv_span_of(text), line;
	struct overlay overlay = defaults;
	bool other_overlay = false;

	while ((line = next_line(&rest)).len) {
		struct srcdrv_span key = next_word(&line, "=");

		if (srcdrv_span_is(key, "dtoverlay")) {
			offer_overlay(choice, &overlay);
			other_overlay = !srcdrv_span_is(next_word(&line, ",:"),
							"vc4-kms-dpi-generic");
		} else if (!srcdrv_span_is(key, "dtparam")) {
			continue;
		}
		if (!other_overlay)
			read_parameters(&overlay, line);
	}
	offer_overlay(choice, &overlay);
}
