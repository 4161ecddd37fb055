/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The settings: one vocabulary for config texts, options and module parameters. */
#ifndef SRCDRV_CONFIG_H
#define SRCDRV_CONFIG_H

#include <srcdrv/chip.h>
#include <srcdrv/gate.h>
#include <srcdrv/mode.h>

#define SRCDRV_MAX_CHIPS	64
#define SRCDRV_MAX_BANKS	2
#define SRCDRV_MAX_CASCADE_OUTPUTS 32768	/* in use, on all chips together */
#define SRCDRV_TAP_OPEN		U32_MAX

enum srcdrv_key {
#define SETTING(key, ...) SRCDRV_KEY_##key,
#include <srcdrv/settings_table.h>
#undef SETTING
	SRCDRV_KEY_COUNT
};

enum srcdrv_shift { SRCDRV_SHIFT_RIGHT, SRCDRV_SHIFT_LEFT };
enum srcdrv_scan { SRCDRV_SCAN_FORWARD, SRCDRV_SCAN_REVERSE };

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

#define SRCDRV_MEMBER_CHIP			const struct srcdrv_chip *chip
#define SRCDRV_MEMBER_GATE			const struct srcdrv_gate *gate
#define SRCDRV_MEMBER_MODE			struct srcdrv_mode mode
#define SRCDRV_MEMBER_NUMBER(member, ...)	u32 member
#define SRCDRV_MEMBER_CHOICE(member, ...)	u32 member
#define SRCDRV_MEMBER_VOLTS(member)		u32 member
#define SRCDRV_MEMBER_SIGNED_VOLTS(member)	s32 member
#define SRCDRV_MEMBER_TIME(member, ...)		u32 member
#define SRCDRV_MEMBER_GAMMA			u32 gamma_uv[SRCDRV_MAX_REFERENCES]

/*
 * A panel's settings; start from all zeros. Each row of settings_table.h adds
 * one member. A choice holds a value of the enum above that has its name.
 * gamma_uv lists the reference pins, highest first, with SRCDRV_TAP_OPEN for a
 * pin that is left open. gate is NULL for none.
 */
struct srcdrv_config {
	/* BIT(key) for each setting that was given; the others get defaults. */
	u32 given;
	/* How many entries gamma_uv has. */
	u32 references;
#define SETTING(key, name, param, type, ...) SRCDRV_MEMBER_##type;
#include <srcdrv/settings_table.h>
#undef SETTING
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

/*
 * Whether config texts have a setting. The gate rails have no default, and without
 * a gate driver its settings mean nothing.
 */
static inline bool srcdrv_config_uses(const struct srcdrv_config *config, enum srcdrv_key key)
{
	if (key == SRCDRV_KEY_VGH || key == SRCDRV_KEY_VGL)
		return srcdrv_config_has(config, key);
	return config->gate || key < SRCDRV_KEY_GATE || key > SRCDRV_KEY_ROW_DELAY;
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

/*
 * The index of a column's output among all outputs in use, from 0 at output 1 of
 * chip 1. The mapper and the model must not use this: each checks the other.
 */
static inline u32 srcdrv_config_output_index(const struct srcdrv_config *config, u32 column)
{
	if (config->mirror)
		column = srcdrv_config_columns(config) - 1 - column;
	return config->offset + column;
}

/* An 8-bit chip has nothing to dither. */
static inline bool srcdrv_config_dithers(const struct srcdrv_config *config)
{
	return config->dither == SRCDRV_DITHER_FRC && config->chip->bits == 6;
}

/* settings.c: text to settings and back */
const char *srcdrv_key_name(enum srcdrv_key key);
const char *const *srcdrv_key_choices(enum srcdrv_key key);
bool srcdrv_key_is_live(enum srcdrv_key key);
int srcdrv_key_find(struct srcdrv_span name);
bool srcdrv_inversion_is_impossible(struct srcdrv_span name);
int srcdrv_config_load(struct srcdrv_config *config, enum srcdrv_key key, struct srcdrv_span value,
		       struct srcdrv_loader *loader, struct srcdrv_error *error);
u32 srcdrv_config_get_u32(const struct srcdrv_config *config, enum srcdrv_key key);
void srcdrv_config_set_u32(struct srcdrv_config *config, enum srcdrv_key key, u32 value);
void srcdrv_config_set_gamma(struct srcdrv_config *config, const u32 *uv, u32 count);
int srcdrv_config_load_text(struct srcdrv_config *config, struct srcdrv_span text,
			    struct srcdrv_loader *loader, struct srcdrv_error *error);
bool srcdrv_config_same(const struct srcdrv_config *a, const struct srcdrv_config *b,
			enum srcdrv_key key);
void srcdrv_config_print_value(const struct srcdrv_config *config, enum srcdrv_key key,
			       const struct srcdrv_out *out);

/* The same where no file may be read. */
static inline int srcdrv_config_set(struct srcdrv_config *config, enum srcdrv_key key,
				    struct srcdrv_span value, struct srcdrv_error *error)
{
	return srcdrv_config_load(config, key, value, NULL, error);
}

static inline int srcdrv_config_parse(struct srcdrv_config *config, struct srcdrv_span text,
				      struct srcdrv_error *error)
{
	return srcdrv_config_load_text(config, text, NULL, error);
}

/* resolve.c: defaults and limits */
struct srcdrv_range srcdrv_reference_limits(const struct srcdrv_config *config, u32 pin);
int srcdrv_config_resolve(struct srcdrv_config *config, struct srcdrv_error *error);

/* retune.c: changes on a running panel */
int srcdrv_config_retune(struct srcdrv_config *config, struct srcdrv_span text,
			 struct srcdrv_error *error);

#endif /* SRCDRV_CONFIG_H */
