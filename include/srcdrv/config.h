/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The settings: one vocabulary for config texts, options and module parameters. */
#ifndef SRCDRV_CONFIG_H
#define SRCDRV_CONFIG_H

#include <srcdrv/chip.h>
#include <srcdrv/mode.h>

#define SRCDRV_MAX_CHIPS	64
#define SRCDRV_MAX_BANKS	2
#define SRCDRV_MAX_START_DELAY	16
#define SRCDRV_TAP_OPEN		U32_MAX

/* In the order of the config report. */
enum srcdrv_key {
	SRCDRV_KEY_CHIP,
	SRCDRV_KEY_MODE,
	SRCDRV_KEY_OUTPUTS,
	SRCDRV_KEY_CHIPS,
	SRCDRV_KEY_BANKS,
	SRCDRV_KEY_OFFSET,
	SRCDRV_KEY_MIRROR,
	SRCDRV_KEY_SHIFT,
	SRCDRV_KEY_ORDER,
	SRCDRV_KEY_INVERSION,
	SRCDRV_KEY_DATA_INVERT,
	SRCDRV_KEY_GLASS,
	SRCDRV_KEY_DITHER,
	SRCDRV_KEY_VCC,
	SRCDRV_KEY_AVDD,
	SRCDRV_KEY_VCOM,
	SRCDRV_KEY_GAMMA,
	SRCDRV_KEY_START_DELAY,
	SRCDRV_KEY_COUNT
};

enum srcdrv_shift { SRCDRV_SHIFT_RIGHT, SRCDRV_SHIFT_LEFT };

enum srcdrv_order {
	SRCDRV_ORDER_RGB,
	SRCDRV_ORDER_RBG,
	SRCDRV_ORDER_GRB,
	SRCDRV_ORDER_GBR,
	SRCDRV_ORDER_BRG,
	SRCDRV_ORDER_BGR,
	SRCDRV_ORDER_COUNT
};

/* From 2 to 16 the value is the N of "Nline". These are also the KMS property's values. */
enum srcdrv_inversion {
	SRCDRV_INVERSION_DOT,
	SRCDRV_INVERSION_COLUMN,
	SRCDRV_INVERSION_2LINE,
	SRCDRV_INVERSION_16LINE = 16,
	SRCDRV_INVERSION_1_2LINE,
	SRCDRV_INVERSION_COUNT
};

enum srcdrv_data_invert { SRCDRV_DATA_INVERT_OFF, SRCDRV_DATA_INVERT_ON, SRCDRV_DATA_INVERT_AUTO };
enum srcdrv_glass { SRCDRV_GLASS_NORMALLY_WHITE, SRCDRV_GLASS_NORMALLY_BLACK };
enum srcdrv_dither { SRCDRV_DITHER_NONE, SRCDRV_DITHER_FRC };

/**
 * struct srcdrv_config - a panel's settings; start from all zeros
 * @given: BIT(key) for each setting that the user chose; the rest follow from those
 * @chip: the source driver
 * @mode: the glass's size and timing
 * @outputs: outputs in use on each chip
 * @chips: the length of the cascade
 * @banks: buses; with two, odd chips are on the first and even ones on the second
 * @offset: unconnected outputs before the first connected one
 * @mirror: 1 if output 1 of chip 1 is at the right edge
 * @shift: an &enum srcdrv_shift
 * @order: an &enum srcdrv_order
 * @inversion: an &enum srcdrv_inversion
 * @data_invert: an &enum srcdrv_data_invert
 * @glass: an &enum srcdrv_glass
 * @dither: an &enum srcdrv_dither
 * @vcc_uv: the logic supply
 * @avdd_uv: the analogue supply
 * @vcom_uv: the glass's common electrode
 * @references: how many entries @gamma_uv has
 * @gamma_uv: the reference pins, highest first; SRCDRV_TAP_OPEN for one left open
 * @start_delay: clocks from the start pulse to the first data
 *
 * The choices are plain u32 so that one table can parse and print them all.
 */
struct srcdrv_config {
	u32 given;
	const struct srcdrv_chip *chip;
	struct srcdrv_mode mode;
	u32 outputs;
	u32 chips;
	u32 banks;
	u32 offset;
	u32 mirror;
	u32 shift;
	u32 order;
	u32 inversion;
	u32 data_invert;
	u32 glass;
	u32 dither;
	u32 vcc_uv;
	u32 avdd_uv;
	u32 vcom_uv;
	u32 references;
	u32 gamma_uv[SRCDRV_MAX_REFERENCES];
	u32 start_delay;
};

/* Both ends are included. */
struct srcdrv_range {
	u32 low_uv;
	u32 high_uv;
};

static inline bool srcdrv_config_has(const struct srcdrv_config *config, enum srcdrv_key key)
{
	return config->given & BIT(key);
}

/* Treat the value that @config holds as given, so that resolving does not replace it. */
static inline void srcdrv_config_keep(struct srcdrv_config *config, enum srcdrv_key key)
{
	config->given |= BIT(key);
}

/* Treat a setting as not given. Only a default that resolve.c computes replaces its value. */
static inline void srcdrv_config_unset(struct srcdrv_config *config, enum srcdrv_key key)
{
	config->given &= ~BIT(key);
}

static inline void srcdrv_config_set_mode(struct srcdrv_config *config,
					  const struct srcdrv_mode *mode)
{
	config->mode = *mode;
	srcdrv_config_keep(config, SRCDRV_KEY_MODE);
}

static inline u32 srcdrv_config_columns(const struct srcdrv_config *config)
{
	return 3 * config->mode.h.active;
}

/* An 8-bit chip has nothing to dither. */
static inline bool srcdrv_config_dithers(const struct srcdrv_config *config)
{
	return config->dither == SRCDRV_DITHER_FRC && config->chip->bits < 8;
}

/* settings.c: text to settings and back */
const char *srcdrv_key_name(enum srcdrv_key key);
const char *const *srcdrv_key_choices(enum srcdrv_key key);
int srcdrv_key_find(struct srcdrv_span name);
bool srcdrv_parse_volts(struct srcdrv_span text, u32 *uv);
int srcdrv_config_set(struct srcdrv_config *config, enum srcdrv_key key, struct srcdrv_span value,
		      struct srcdrv_error *error);
u32 srcdrv_config_get_u32(const struct srcdrv_config *config, enum srcdrv_key key);
void srcdrv_config_set_u32(struct srcdrv_config *config, enum srcdrv_key key, u32 value);
void srcdrv_config_set_gamma(struct srcdrv_config *config, const u32 *uv, u32 count);
int srcdrv_config_parse(struct srcdrv_config *config, struct srcdrv_span text,
			struct srcdrv_error *error);
int srcdrv_config_retune(struct srcdrv_config *config, struct srcdrv_span text,
			 struct srcdrv_error *error);
void srcdrv_config_print_value(const struct srcdrv_config *config, enum srcdrv_key key,
			       const struct srcdrv_out *out);

/* resolve.c: defaults and limits */
struct srcdrv_range srcdrv_reference_limits(const struct srcdrv_config *config, u32 pin);
int srcdrv_config_resolve(struct srcdrv_config *config, struct srcdrv_error *error);

#endif /* SRCDRV_CONFIG_H */
