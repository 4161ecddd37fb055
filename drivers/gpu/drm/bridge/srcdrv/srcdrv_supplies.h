/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_SUPPLIES_H
#define SRCDRV_SUPPLIES_H

#include <srcdrv/config.h>

struct device;
struct gpio_desc;
struct regulator;

/*
 * In the order of switching on. This merges the source drivers' order (logic,
 * inputs, analogue, references) with the gate drivers' (logic, VGL, inputs, VGH).
 * No row can open without VGH, so it follows everything that a cell's voltage depends on.
 */
enum srcdrv_power_step {
	SRCDRV_STEP_VCC,
	SRCDRV_STEP_VGL,
	SRCDRV_STEP_CONTROL,
	SRCDRV_STEP_PANEL,
	/* From here on the polarity must be alternating. */
	SRCDRV_STEP_AVDD,
	SRCDRV_STEP_DAC,
	SRCDRV_STEP_VREF,
	SRCDRV_STEP_VCOM,
	SRCDRV_STEP_VGH,
	/* Without this step the cells get the smallest swing, on a board that can do that. */
	SRCDRV_STEP_PICTURE,
	SRCDRV_STEP_BACKLIGHT,
	SRCDRV_STEP_COUNT
};

/* Regulators move in steps, so a VCOM this close to the one given counts as that one. */
#define SRCDRV_VCOM_TOLERANCE_UV	10000

/**
 * struct srcdrv_supplies - a board's regulators
 * @regulator: by step, the one to switch; NULL for a step that is no supply, that the
 *	board lacks, or that a bias chip switches together with avdd
 * @rail: by step, the one that has the rail's voltage, or NULL
 * @crash_pin: by step, the enable pin of @regulator if a crash can safely drop it, or NULL
 * @uv: by step, the voltage last reported, or 0 if the regulator cannot tell
 * @vcom_given_uv: what the devicetree asks for, or 0
 * @vcom_uv: what the regulator gives, as far as that is known, or 0
 * @vcom_is_set: the bridge has set the regulator to @vcom_uv
 */
struct srcdrv_supplies {
	struct regulator *regulator[SRCDRV_STEP_COUNT];
	struct regulator *rail[SRCDRV_STEP_COUNT];
	struct gpio_desc *crash_pin[SRCDRV_STEP_COUNT];
	u32 uv[SRCDRV_STEP_COUNT];
	u32 vcom_given_uv;
	u32 vcom_uv;
	bool vcom_is_set;
};

extern const char *const srcdrv_step_names[SRCDRV_STEP_COUNT];

/* These need the bridge's lock, once it is registered. */
int srcdrv_supplies_switch(struct srcdrv_supplies *supplies, enum srcdrv_power_step step, bool on);
int srcdrv_supplies_claim(struct srcdrv_supplies *supplies, enum srcdrv_power_step step);
bool srcdrv_supplies_is_on(const struct srcdrv_supplies *supplies, enum srcdrv_power_step step);
int srcdrv_supplies_adopt(struct srcdrv_supplies *supplies, struct srcdrv_config *config,
			  struct srcdrv_error *error);
int srcdrv_supplies_set_vcom(struct srcdrv_supplies *supplies, struct srcdrv_config *config,
			     struct srcdrv_error *error);
bool srcdrv_supplies_vcom_differs(const struct srcdrv_supplies *supplies);
int srcdrv_supplies_check(struct srcdrv_supplies *supplies, const struct srcdrv_config *config,
			  struct srcdrv_error *error);
int srcdrv_supplies_confirm(struct srcdrv_supplies *supplies, enum srcdrv_power_step step,
			    struct srcdrv_config *config, struct srcdrv_error *error);

#endif /* SRCDRV_SUPPLIES_H */
