//! Painting egui's triangles.

use std::collections::HashMap;

use bevy::prelude::*;
use bevy_egui::egui::epaint::{ImageDelta, Vertex};
use bevy_egui::egui::{self, TextureFilter, TextureId, TextureOptions, TextureWrapMode, TexturesDelta};
use wgpu::{BindingResource, BufferUsages};

use super::{Gpu, Scene, clip};

const FIRST_BUFFER_SIZE: u64 = 1 << 16;

struct Texture {
    pixels: wgpu::Texture,
    binding: wgpu::BindGroup,
}

pub(super) struct InterfacePainter {
    pipeline: wgpu::RenderPipeline,
    textures: HashMap<TextureId, Texture>,
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
}

impl InterfacePainter {
    pub fn new(gpu: &Gpu) -> Self {
        let shader = gpu.device.create_shader_module(wgpu::include_wgsl!("interface.wgsl"));
        let layout = wgpu::VertexBufferLayout {
            array_stride: size_of::<Vertex>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4],
        };
        Self {
            pipeline: gpu.pipeline(
                &shader,
                "fragment",
                &[layout],
                Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            ),
            textures: HashMap::new(),
            vertices: gpu.buffer(FIRST_BUFFER_SIZE, BufferUsages::VERTEX),
            indices: gpu.buffer(FIRST_BUFFER_SIZE, BufferUsages::INDEX),
        }
    }

    pub fn set_textures(&mut self, gpu: &Gpu, changes: &TexturesDelta) {
        for (&id, deltas) in &changes.set {
            deltas.iter().for_each(|delta| self.set_texture(gpu, id, delta));
        }
    }

    pub fn free_textures(&mut self, changes: &TexturesDelta) {
        self.textures.retain(|id, _| !changes.free.contains(id));
    }

    fn set_texture(&mut self, gpu: &Gpu, id: TextureId, delta: &ImageDelta) {
        let in_pixels = |[x, y]: [usize; 2]| UVec2::new(x as u32, y as u32);
        let egui::ImageData::Color(image) = &delta.image;
        let size = in_pixels(image.size);

        if delta.is_whole() {
            self.textures.remove(&id);
            let Some(pixels) = gpu.texture(size) else { return };
            let (view, sampler) = (pixels.create_view(&default()), sampler(gpu, delta.options));
            let resources = [BindingResource::TextureView(&view), BindingResource::Sampler(&sampler)];
            self.textures.insert(id, Texture { binding: gpu.bind(&self.pipeline, &resources), pixels });
        }
        if let Some(texture) = self.textures.get(&id) {
            gpu.write(&texture.pixels, in_pixels(delta.pos.unwrap_or_default()), size, image.as_raw());
        }
    }

    pub fn paint(&mut self, gpu: &Gpu, pass: &mut wgpu::RenderPass, scene: &Scene, size: UVec2) {
        // All in one mesh, since OpenGL ES 3.0 cannot start a draw at a later vertex.
        let mut all = egui::Mesh::default();
        for (_, mesh) in &scene.meshes {
            let first = all.vertices.len() as u32;
            all.indices.extend(mesh.indices.iter().map(|index| first + index));
            all.vertices.extend_from_slice(&mesh.vertices);
        }
        let to_clip_space = 2.0 * scene.pixels_per_point / size.as_vec2();
        for Vertex { pos, .. } in &mut all.vertices {
            *pos = egui::pos2(pos.x * to_clip_space.x - 1.0, 1.0 - pos.y * to_clip_space.y);
        }
        fill(gpu, &mut self.vertices, bytemuck::cast_slice(&all.vertices));
        fill(gpu, &mut self.indices, bytemuck::cast_slice(&all.indices));

        pass.set_pipeline(&self.pipeline);
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        let mut drawn = 0..0;
        for (area, mesh) in &scene.meshes {
            drawn = drawn.end..drawn.end + mesh.indices.len() as u32;
            let area = *area * scene.pixels_per_point;
            if let Some(texture) = self.textures.get(&mesh.texture_id)
                && clip(pass, Rect::new(area.min.x, area.min.y, area.max.x, area.max.y), size)
            {
                pass.set_bind_group(0, &texture.binding, &[]);
                pass.draw_indexed(drawn.clone(), 0, 0..1);
            }
        }
    }
}

/// Writes `bytes` at the start of a buffer, which is made anew if it is too small.
fn fill(gpu: &Gpu, buffer: &mut wgpu::Buffer, bytes: &[u8]) {
    let needed = bytes.len() as u64;
    if buffer.size() < needed {
        *buffer = gpu.buffer(needed.next_power_of_two(), buffer.usage());
    }
    gpu.queue.write_buffer(buffer, 0, bytes);
}

fn sampler(gpu: &Gpu, options: TextureOptions) -> wgpu::Sampler {
    let filter = |filter| match filter {
        TextureFilter::Nearest => wgpu::FilterMode::Nearest,
        TextureFilter::Linear => wgpu::FilterMode::Linear,
    };
    let edge = match options.wrap_mode {
        TextureWrapMode::ClampToEdge => wgpu::AddressMode::ClampToEdge,
        TextureWrapMode::Repeat => wgpu::AddressMode::Repeat,
        TextureWrapMode::MirroredRepeat => wgpu::AddressMode::MirrorRepeat,
    };
    gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u: edge,
        address_mode_v: edge,
        mag_filter: filter(options.magnification),
        min_filter: filter(options.minification),
        ..default()
    })
}
