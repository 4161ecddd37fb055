// SPDX-License-Identifier: GPL-2.0-only
/* The encoder, the bridge behind it, and the connector with its inversion property. */

#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_encoder.h>
#include <drm/drm_probe_helper.h>

#include "virt/virt.h"

/*
 * debugfs changes the inversion too, so the bridge keeps it. The atomic state
 * only carries a new value from the ioctl to the commit.
 */
struct virt_connector_state {
	struct drm_connector_state base;
	bool pending;
	u32 inversion;
};

#define to_virt_state(state)	container_of(state, struct virt_connector_state, base)

static int add_mode(struct drm_connector *connector, const struct srcdrv_mode *timing, u32 type)
{
	struct drm_display_mode *mode = drm_mode_create(connector->dev);

	if (!mode)
		return 0;
	mode->type = DRM_MODE_TYPE_DRIVER | type;
	mode->clock = timing->clock_khz;
	mode->hdisplay = timing->h.active;
	mode->hsync_start = timing->h.sync_start;
	mode->hsync_end = timing->h.sync_end;
	mode->htotal = timing->h.total;
	mode->vdisplay = timing->v.active;
	mode->vsync_start = timing->v.sync_start;
	mode->vsync_end = timing->v.sync_end;
	mode->vtotal = timing->v.total;
	mode->flags = (timing->h.sync_positive ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
		      (timing->v.sync_positive ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
	drm_mode_set_name(mode);
	drm_mode_probed_add(connector, mode);
	return 1;
}

/* The module's mode, and the other VESA rates of that size that the chips can follow. */
int virt_get_modes(struct drm_connector *connector)
{
	static const u8 rates_hz[] = { 56, 60, 70, 72, 75, 85, 120 };
	struct virt *virt = to_virt(connector->dev);
	const struct srcdrv_mode *own = &virt->config->mode;
	struct srcdrv_config other = srcdrv_bridge_config(virt->bridge);
	int count = add_mode(connector, own, DRM_MODE_TYPE_PREFERRED);
	struct srcdrv_error ignored;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rates_hz); i++)
		if (srcdrv_dmt_find(&other.mode, own->h.active, own->v.active, rates_hz[i]) &&
		    !srcdrv_mode_equal(&other.mode, own) &&
		    srcdrv_check_config(&other, &ignored) == MODE_OK)
			count += add_mode(connector, &other.mode, 0);
	return count;
}

static void virt_destroy_state(struct drm_connector *connector, struct drm_connector_state *state)
{
	__drm_atomic_helper_connector_destroy_state(state);
	kfree(to_virt_state(state));
}

static void virt_reset(struct drm_connector *connector)
{
	struct virt_connector_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (!state)
		return;
	if (connector->state)
		virt_destroy_state(connector, connector->state);
	__drm_atomic_helper_connector_reset(connector, &state->base);
}

static struct drm_connector_state *virt_duplicate_state(struct drm_connector *connector)
{
	struct virt_connector_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (!state)
		return NULL;
	__drm_atomic_helper_connector_duplicate_state(connector, &state->base);
	return &state->base;
}

static int virt_set_property(struct drm_connector *connector, struct drm_connector_state *state,
			     struct drm_property *property, u64 value)
{
	if (property != to_virt(connector->dev)->inversion_property)
		return -EINVAL;
	to_virt_state(state)->inversion = value;
	to_virt_state(state)->pending = true;
	return 0;
}

static int virt_get_property(struct drm_connector *connector,
			     const struct drm_connector_state *base, struct drm_property *property,
			     u64 *value)
{
	const struct virt_connector_state *state = to_virt_state(base);
	struct virt *virt = to_virt(connector->dev);

	if (property != virt->inversion_property)
		return -EINVAL;
	*value = READ_ONCE(state->pending) ? state->inversion :
					     srcdrv_bridge_config(virt->bridge).inversion;
	return 0;
}

void virt_output_commit(struct virt *virt, struct drm_atomic_commit *commit)
{
	struct drm_connector_state *base;
	struct virt_connector_state *state;

	base = drm_atomic_get_new_connector_state(commit, &virt->connector);
	state = base ? to_virt_state(base) : NULL;
	if (!state || !state->pending)
		return;
	srcdrv_bridge_set_inversion(virt->bridge, state->inversion);
	WRITE_ONCE(state->pending, false);
}

static const struct drm_connector_helper_funcs virt_connector_helper_funcs = {
	.get_modes = virt_get_modes,
};

static const struct drm_connector_funcs virt_connector_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.reset = virt_reset,
	.atomic_duplicate_state = virt_duplicate_state,
	.atomic_destroy_state = virt_destroy_state,
	.atomic_set_property = virt_set_property,
	.atomic_get_property = virt_get_property,
};

static int add_inversion_property(struct virt *virt)
{
	const char *const *names = srcdrv_key_choices(SRCDRV_KEY_INVERSION);
	struct drm_prop_enum_list choices[SRCDRV_INVERSION_COUNT];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(choices); i++)
		choices[i] = (struct drm_prop_enum_list){ i, names[i] };
	virt->inversion_property = drm_property_create_enum(&virt->drm, 0, "inversion", choices,
							    ARRAY_SIZE(choices));
	if (!virt->inversion_property)
		return -ENOMEM;
	drm_object_attach_property(&virt->connector.base, virt->inversion_property,
				   virt->config->inversion);
	return 0;
}

int virt_output_init(struct virt *virt)
{
	struct drm_encoder *encoder;
	int ret;

	encoder = drmm_plain_encoder_alloc(&virt->drm, NULL, DRM_MODE_ENCODER_DPI, NULL);
	if (IS_ERR(encoder))
		return PTR_ERR(encoder);
	encoder->possible_crtcs = drm_crtc_mask(&virt->crtc);
	ret = drm_bridge_attach(encoder, &virt->bridge->base, NULL, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (ret)
		return ret;

	ret = drmm_connector_init(&virt->drm, &virt->connector, &virt_connector_funcs,
				  DRM_MODE_CONNECTOR_DPI, NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(&virt->connector, &virt_connector_helper_funcs);
	ret = drm_connector_attach_encoder(&virt->connector, encoder);
	if (ret)
		return ret;
	return add_inversion_property(virt);
}
