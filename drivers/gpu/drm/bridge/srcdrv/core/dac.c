// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The resistor ladder: codes to microvolts. */

#include <srcdrv/dac.h>

/* The negative half mirrors the positive: tap 0 is the pin nearest a rail. */
static u32 tap_uv(const struct srcdrv_config *config, bool positive, u32 tap)
{
	return config->gamma_uv[positive ? tap : config->references - 1 - tap];
}

/**
 * srcdrv_code_uv() - the voltage of one node of the ladder
 * @config: resolved settings
 * @positive: which half
 * @code: a code, or the last tap's position
 *
 * The outputs draw no current from the ladder, so the voltage is linear in the
 * resistance between the nearest driven taps on either side.
 *
 * Return: microvolts, rounded to the nearest.
 */
u32 srcdrv_code_uv(const struct srcdrv_config *config, bool positive, u32 code)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 before = 0, after, from, to, at;
	u64 weighted;

	for (after = 1; after < chip->taps - 1; after++) {
		if (tap_uv(config, positive, after) == SRCDRV_TAP_OPEN)
			continue;
		if (chip->tap_codes[after] >= code)
			break;
		before = after;
	}
	from = srcdrv_chip_ladder_units(chip, chip->tap_codes[before]);
	to = srcdrv_chip_ladder_units(chip, chip->tap_codes[after]);
	at = srcdrv_chip_ladder_units(chip, code);
	weighted = (u64)tap_uv(config, positive, before) * (to - at) +
		   (u64)tap_uv(config, positive, after) * (at - from);
	return div_u64(weighted + (to - from) / 2, to - from);
}

/**
 * srcdrv_dac_init() - work out the voltage of every code
 * @dac: receives them; entries past the chip's last code become 0
 * @config: resolved settings
 */
void srcdrv_dac_init(struct srcdrv_dac *dac, const struct srcdrv_config *config)
{
	u32 code;

	memset(dac, 0, sizeof(*dac));
	for (code = 0; code < BIT(config->chip->bits); code++) {
		dac->uv[false][code] = srcdrv_code_uv(config, false, code);
		dac->uv[true][code] = srcdrv_code_uv(config, true, code);
	}
}
