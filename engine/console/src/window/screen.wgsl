// Draws the machine's picture: exact at a whole scale, sharp at any other, or like a tube.

#import bevy_sprite::mesh2d_vertex_output::VertexOutput

struct Screen {
    place: vec4<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> screen: Screen;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var picture: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var picture_sampler: sampler;

// Blends neighbours only within `softness` window pixels of their common edge.
fn sharp(texel: vec2<f32>, scale: vec2<f32>, size: vec2<f32>, softness: vec2<f32>) -> vec3<f32> {
    let edge = round(texel);
    let near = clamp((texel - edge) * max(scale / softness, vec2(1.0)), vec2(-0.5), vec2(0.5));
    return textureSampleLevel(picture, picture_sampler, (edge + near) / size, 0.0).rgb;
}

fn tube(share: vec2<f32>, pixel: vec2<f32>, scale: vec2<f32>, size: vec2<f32>) -> vec3<f32> {
    let centred = share * 2.0 - 1.0;
    let bent = centred * (1.0 + 0.025 * centred.yx * centred.yx);
    let texel = (bent * 0.5 + 0.5) * size;
    let colour = sharp(texel, scale, size, vec2(scale.x * 0.7, 1.5));
    // Scan lines follow the window's rows and fade at small scales, where they would beat against them.
    let depth = 0.45 * clamp(scale.y - 1.0, 0.0, 1.0);
    let line = 1.0 - depth * (0.5 + 0.5 * cos((share.y * size.y - 0.5 / scale.y) * 6.2831853));
    var grille = vec3(0.88);
    grille[u32(pixel.x) % 3u] = 1.14;
    let corners = 1.0 - 0.18 * dot(centred, centred);
    let inside = clamp((1.0 - abs(bent)) * screen.place.zw * 0.5, vec2(0.0), vec2(1.0));
    return colour * line * grille * corners * inside.x * inside.y * (1.1 + depth * 0.5);
}

@fragment
fn fragment(vertex: VertexOutput) -> @location(0) vec4<f32> {
    let pixel = vertex.position.xy - screen.place.xy;
    if any(pixel < vec2(0.0)) || any(pixel >= screen.place.zw) {
        discard;
    }
    let size = vec2<f32>(textureDimensions(picture));
    let scale = screen.place.zw / size;
#ifdef TUBE
    return vec4(tube(pixel / screen.place.zw, pixel, scale, size), 1.0);
#else
    if all(abs(scale - round(scale)) * size < vec2(0.5)) {
        return vec4(textureLoad(picture, vec2<i32>(pixel / round(scale)), 0).rgb, 1.0);
    }
    return vec4(sharp(pixel / scale, scale, size, vec2(1.0)), 1.0);
#endif
}
