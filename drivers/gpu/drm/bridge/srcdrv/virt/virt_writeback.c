// SPDX-License-Identifier: GPL-2.0-only
/*
 * The writeback connector. It gives the CRTC's picture as it is before the bus, and it can
 * be the CRTC's only output, in a mode of any size. The glass is then off.
 */

#include <linux/slab.h>
#include <linux/wait_bit.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "virt/virt.h"

static const u32 formats[] = { DRM_FORMAT_XRGB8888 };

/**
 * struct writeback_target - a job's framebuffer
 * @map: the framebuffer's mapping
 * @pixels: where the first pixel lies in @map
 * @pitch: the bytes from one line to the next
 * @line: room for one line in the buffer's byte order
 */
struct writeback_target {
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	struct iosys_map pixels[DRM_FORMAT_MAX_PLANES];
	size_t pitch;
	__le32 line[];
};

static int writeback_check(struct drm_connector *connector, struct drm_atomic_commit *commit)
{
	struct drm_connector_state *state = drm_atomic_get_new_connector_state(commit, connector);
	const struct drm_framebuffer *fb = state->writeback_job ? state->writeback_job->fb : NULL;
	const struct drm_display_mode *mode;

	if (!fb)
		return 0;
	mode = &drm_atomic_get_new_crtc_state(commit, state->crtc)->mode;
	if (fb->width != mode->hdisplay || fb->height != mode->vdisplay ||
	    fb->format->format != formats[0] || fb->modifier != DRM_FORMAT_MOD_LINEAR)
		return -EINVAL;
	return 0;
}

static int writeback_prepare(struct drm_writeback_connector *connector,
			     struct drm_writeback_job *job)
{
	struct writeback_target *target;
	int ret;

	if (!job->fb)
		return 0;
	target = kvmalloc(struct_size(target, line, job->fb->width), GFP_KERNEL);
	if (!target)
		return -ENOMEM;
	ret = drm_gem_fb_vmap(job->fb, target->map, target->pixels);
	if (ret) {
		kvfree(target);
		return ret;
	}
	target->pitch = job->fb->pitches[0];
	job->priv = target;
	atomic_inc(&to_virt(connector->base.dev)->writeback_jobs);
	return 0;
}

/*
 * The device may go as soon as the count of jobs falls. So the framebuffer is dropped here
 * first, and not by the core afterwards.
 */
static void writeback_cleanup(struct drm_writeback_connector *connector,
			      struct drm_writeback_job *job)
{
	atomic_t *jobs = &to_virt(connector->base.dev)->writeback_jobs;
	struct writeback_target *target = job->priv;

	if (!target)
		return;
	drm_gem_fb_vunmap(job->fb, target->map);
	kvfree(target);
	drm_framebuffer_assign(&job->fb, NULL);
	if (atomic_dec_and_test(jobs))
		wake_up_var(jobs);
}

/* The core cleans jobs up on a workqueue, and holds no reference to the device for that. */
static void writeback_wait_for_jobs(struct drm_device *drm, void *unused)
{
	atomic_t *jobs = &to_virt(drm)->writeback_jobs;

	wait_var_event(jobs, !atomic_read(jobs));
}

static int writeback_write_line(const struct srcdrv_compose_job *job, u32 line, const u32 *pixels)
{
	struct writeback_target *target = job->context;
	u32 x;

	for (x = 0; x < job->width; x++)
		target->line[x] = cpu_to_le32(pixels[x] | 0xff000000);
	iosys_map_memcpy_to(target->pixels, line * target->pitch, target->line,
			    job->width * sizeof(*target->line));
	return 0;
}

/* The commit's planes have been presented by now. */
static void writeback_commit(struct drm_connector *connector, struct drm_atomic_commit *commit)
{
	struct drm_connector_state *state = drm_atomic_get_new_connector_state(commit, connector);
	struct virt *virt = to_virt(connector->dev);
	const struct srcdrv_compose_job job = {
		.width = state->writeback_job->fb->width,
		.count = state->writeback_job->fb->height,
		.skip_cpu_access_sync = true,
		.visit = writeback_write_line,
		.context = state->writeback_job->priv,
	};
	struct srcdrv_error ignored;
	int ret;

	drm_writeback_queue_job(&virt->writeback, state);
	mutex_lock(&virt->present_lock);
	ret = srcdrv_compose_lines(&virt->scanout, &job, &ignored);
	mutex_unlock(&virt->present_lock);
	drm_writeback_signal_completion(&virt->writeback, ret);
}

static enum drm_mode_status writeback_mode_valid(struct drm_encoder *encoder,
						 const struct drm_display_mode *mode)
{
	return srcdrv_check_timing(mode);
}

static const struct drm_encoder_helper_funcs writeback_encoder_helper_funcs = {
	.mode_valid = writeback_mode_valid,
};

static const struct drm_connector_helper_funcs writeback_helper_funcs = {
	.get_modes = virt_get_modes,
	.atomic_check = writeback_check,
	.prepare_writeback_job = writeback_prepare,
	.cleanup_writeback_job = writeback_cleanup,
	.atomic_commit = writeback_commit,
};

static const struct drm_connector_funcs writeback_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* This comes last, so that DPI-1 is the first connector and other objects keep their numbers. */
int virt_writeback_init(struct virt *virt)
{
	struct drm_encoder *encoder;
	int ret;

	ret = drm_writeback_connector_init(&virt->drm, &virt->writeback, &writeback_funcs,
					   &writeback_encoder_helper_funcs, formats,
					   ARRAY_SIZE(formats), drm_crtc_mask(&virt->crtc));
	if (ret)
		return ret;
	drm_connector_helper_add(&virt->writeback.base, &writeback_helper_funcs);
	drm_for_each_encoder(encoder, &virt->drm)
		encoder->possible_clones = GENMASK(virt->drm.mode_config.num_encoder - 1, 0);
	return drmm_add_action(&virt->drm, writeback_wait_for_jobs, NULL);
}
