//! Painting the machine's picture.

use std::sync::Arc;

use bevy::prelude::*;
use wgpu::BindingResource;

use super::{Gpu, PlacedPicture, clip};
use crate::ui::Shown;

pub(super) struct PicturePainter {
    // Two pipelines, as branching on a uniform makes Mesa 22's software driver compile the shader
    // again, and leak it, in every frame.
    plain: wgpu::RenderPipeline,
    tube: wgpu::RenderPipeline,
    place: wgpu::Buffer,
    sampler: wgpu::Sampler,
    uploaded: Option<(Arc<Shown>, wgpu::Texture)>,
}

impl PicturePainter {
    pub fn new(gpu: &Gpu) -> Self {
        let shader = gpu.device.create_shader_module(wgpu::include_wgsl!("picture.wgsl"));
        let linear = wgpu::FilterMode::Linear;
        let smooth = wgpu::SamplerDescriptor { mag_filter: linear, min_filter: linear, ..default() };
        Self {
            plain: gpu.pipeline(&shader, "plain", &[], None),
            tube: gpu.pipeline(&shader, "tube", &[], None),
            place: gpu.buffer(size_of::<[f32; 4]>() as u64, wgpu::BufferUsages::UNIFORM),
            sampler: gpu.device.create_sampler(&smooth),
            uploaded: None,
        }
    }

    pub fn paint(&mut self, gpu: &Gpu, pass: &mut wgpu::RenderPass, placed: &PlacedPicture, size: UVec2) {
        let Some(texture) = self.upload(gpu, &placed.shown) else { return };
        let place = [placed.place.min.x, placed.place.min.y, placed.place.width(), placed.place.height()];
        gpu.queue.write_buffer(&self.place, 0, bytemuck::cast_slice(&place));

        let pipeline = if placed.is_tube { &self.tube } else { &self.plain };
        let view = texture.create_view(&default());
        let resources = [
            self.place.as_entire_binding(),
            BindingResource::TextureView(&view),
            BindingResource::Sampler(&self.sampler),
        ];
        if clip(pass, placed.place, size) {
            pass.set_pipeline(pipeline);
            pass.set_bind_group(0, &gpu.bind(pipeline, &resources), &[]);
            pass.draw(0..3, 0..1);
        }
    }

    /// The texture that holds a picture. It is written only for a new picture, and made only for a new size.
    fn upload(&mut self, gpu: &Gpu, shown: &Arc<Shown>) -> Option<wgpu::Texture> {
        let texture = match self.uploaded.take() {
            Some((old, texture)) if Arc::ptr_eq(&old, shown) => texture,
            old => {
                let same_size = old.filter(|(old, _)| old.size == shown.size).map(|(_, texture)| texture);
                let texture = same_size.or_else(|| gpu.texture(shown.size))?;
                gpu.write(&texture, UVec2::ZERO, shown.size, &shown.rgba);
                texture
            }
        };
        self.uploaded = Some((shown.clone(), texture.clone()));
        Some(texture)
    }
}
