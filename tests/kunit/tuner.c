// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* References on DACs: rounding by hand, and every state on the way under the chips' own limits. */

#include <srcdrv/dac.h>
#include <srcdrv/tuner.h>

#include "support.h"

/* Outputs of @bits bits whose code 2^bits would be @high_uv. */
static struct srcdrv_tuner *make_tuner(struct kunit *test, const struct srcdrv_config *config,
				       u32 count, u32 bits, s32 low_uv, s32 high_uv)
{
	struct srcdrv_tuner *tuner = test_alloc(test, sizeof(*tuner));
	struct srcdrv_error error;

	for (tuner->count = 0; tuner->count < count; tuner->count++)
		tuner->channel[tuner->count] = (struct srcdrv_channel){
			low_uv, high_uv - ((high_uv - low_uv) >> bits), BIT(bits) - 1
		};
	KUNIT_EXPECT_EQ(test, srcdrv_tuner_assign(tuner, config, &error), 0);
	return tuner;
}

static void a_voltage_at_a_limit_is_rounded_inwards(struct kunit *test)
{
	struct srcdrv_config *config =
		test_config(test, "chip=s6c0668\ngamma=6.9,6,5,4.51,4,3,2.49,2,1,0.1\nvcom=3.49");
	/* Steps of 31.25 mV: 6.9 V is 220.8 of them, and 0.1 V is 3.2. */
	struct srcdrv_tuner *tuner = make_tuner(test, config, 11, 8, 0, 8000000);
	struct srcdrv_error error;

	KUNIT_EXPECT_EQ(test, srcdrv_tuner_round(tuner, config, config, &error), 0);
	KUNIT_EXPECT_EQ(test, config->gamma_uv[0], 6875000);
	KUNIT_EXPECT_EQ(test, config->gamma_uv[3], 4500000);
	KUNIT_EXPECT_EQ(test, config->gamma_uv[6], 2500000);
	KUNIT_EXPECT_EQ(test, config->gamma_uv[9], 125000);
	KUNIT_EXPECT_EQ(test, config->vcom_uv, 3500000);
}

static void open_pins_have_no_output(struct kunit *test)
{
	struct srcdrv_config *wired =
		test_config(test, "chip=hm10s604\ngamma=7.75,-,-,-,4.5,3.5,-,-,-,0.25");
	struct srcdrv_tuner *tuner = make_tuner(test, wired, 5, 8, -8000000, 8000000);
	struct srcdrv_error error;
	u32 codes[5];

	srcdrv_tuner_codes(tuner, wired, SRCDRV_TUNER_PICTURE, codes);
	KUNIT_EXPECT_EQ(test, codes[1], 128 + 72);
	KUNIT_EXPECT_EQ(test, codes[3], 128 + 4);
	KUNIT_EXPECT_EQ(test, codes[4], 128 + 64);
	srcdrv_tuner_codes(tuner, wired, SRCDRV_TUNER_OFF, codes);
	KUNIT_EXPECT_EQ(test, codes[0], 128);
	KUNIT_EXPECT_EQ(test, srcdrv_tuner_round(tuner, wired, test_config(test, "chip=hm10s604"),
						 &error), -EINVAL);
	expect_contains(test, error.text, "has no DAC, so it must stay open");
}

/* Each reference takes a random share of the room that is left above the limit of its half. */
static void choose_references(struct kunit *test, const struct srcdrv_tuner *tuner,
			      struct srcdrv_config *config, u32 *seed)
{
	u32 taps = config->chip->taps, pin, uv = 0;
	struct srcdrv_error error;

	for (pin = 0; pin < config->references; pin++) {
		struct srcdrv_range limits = srcdrv_reference_limits(config, pin);
		u32 floor_uv = limits.low_uv + 20000 * (taps - pin % taps);

		uv = pin % taps ? uv - 20000 : limits.high_uv;
		uv -= test_below(seed, (uv - floor_uv) / 2 + 1);
		config->gamma_uv[pin] = uv;
	}
	KUNIT_EXPECT_EQ(test, srcdrv_tuner_round(tuner, config, config, &error), 0);
}

/* @state follows the outputs, and must be legal after every write. */
static void move_to(struct kunit *test, const struct srcdrv_tuner *tuner, u32 *codes,
		    struct srcdrv_config *state, const struct srcdrv_config *config,
		    enum srcdrv_tuner_level level)
{
	u32 wanted[SRCDRV_MAX_CHANNELS];
	struct srcdrv_error error;
	int next;

	srcdrv_tuner_codes(tuner, config, level, wanted);
	while ((next = srcdrv_tuner_next(codes, wanted, tuner->count)) >= 0) {
		codes[next] = wanted[next];
		state->gamma_uv[next] = srcdrv_channel_uv(&tuner->channel[next], codes[next]);
		KUNIT_EXPECT_EQ(test, srcdrv_config_resolve(state, &error), 0);
	}
}

static void every_state_on_the_way_is_legal(struct kunit *test)
{
	u32 round, seed, codes[SRCDRV_MAX_CHANNELS];

	for (round = 0; round < 100; round++) {
		const struct srcdrv_chip *chip = &srcdrv_chips[round % SRCDRV_CHIP_COUNT];
		struct srcdrv_config *config = test_config(test, "chip=%s", chip->name);
		struct srcdrv_config *state = test_config(test, "chip=%s", chip->name);
		struct srcdrv_tuner *tuner = make_tuner(test, config, config->references,
							12 + round % 4, round % 2 * -16000000,
							16000000);
		u32 last = BIT(chip->bits) - 1;

		seed = round;
		choose_references(test, tuner, state, &seed);
		choose_references(test, tuner, config, &seed);
		srcdrv_tuner_codes(tuner, state, SRCDRV_TUNER_PICTURE, codes);
		move_to(test, tuner, codes, state, config, SRCDRV_TUNER_PICTURE);
		KUNIT_EXPECT_TRUE(test, srcdrv_config_same(state, config, SRCDRV_KEY_GAMMA));

		/*
		 * Drained, the code with the largest swing has no more than the smallest had,
		 * but for the steps of 8 mV or less that keep the references apart.
		 */
		move_to(test, tuner, codes, state, config, SRCDRV_TUNER_DRAIN);
		KUNIT_EXPECT_TRUE(test, srcdrv_code_uv(state, true, 0) <=
					srcdrv_code_uv(config, true, last) + 8000 * chip->taps);
		KUNIT_EXPECT_TRUE(test, srcdrv_code_uv(state, false, 0) + 8000 * chip->taps >=
					srcdrv_code_uv(config, false, last));
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_voltage_at_a_limit_is_rounded_inwards),
	KUNIT_CASE(open_pins_have_no_output),
	KUNIT_CASE(every_state_on_the_way_is_legal),
	{ }
};

static struct kunit_suite tuner_suite = { .name = "srcdrv_tuner", .test_cases = cases };

kunit_test_suite(tuner_suite);
