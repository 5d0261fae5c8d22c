// Draws the machine's picture: exact at a whole scale, sharp at any other, or like a tube.

// The picture's corner and size, in the window's pixels.
@group(0) @binding(0) var<uniform> place: vec4<f32>;
@group(0) @binding(1) var picture: texture_2d<f32>;
@group(0) @binding(2) var picture_sampler: sampler;

// One triangle that covers the window. The scissor cuts it to the picture's place.
@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4<f32> {
    return vec4(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

// Blends neighbours only within `softness` window pixels of their common edge.
fn sharp(texel: vec2<f32>, scale: vec2<f32>, size: vec2<f32>, softness: vec2<f32>) -> vec3<f32> {
    let edge = round(texel);
    let near = clamp((texel - edge) * max(scale / softness, vec2(1.0)), vec2(-0.5), vec2(0.5));
    return textureSampleLevel(picture, picture_sampler, (edge + near) / size, 0.0).rgb;
}

@fragment
fn plain(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let pixel = position.xy - place.xy;
    let size = vec2<f32>(textureDimensions(picture));
    let scale = place.zw / size;
    if all(abs(scale - round(scale)) * size < vec2(0.5)) {
        return vec4(textureLoad(picture, vec2<i32>(pixel / round(scale)), 0).rgb, 1.0);
    }
    return vec4(sharp(pixel / scale, scale, size, vec2(1.0)), 1.0);
}

@fragment
fn tube(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let pixel = position.xy - place.xy;
    let size = vec2<f32>(textureDimensions(picture));
    let scale = place.zw / size;
    let share = pixel / place.zw;

    let centred = share * 2.0 - 1.0;
    let bent = centred * (1.0 + 0.025 * centred.yx * centred.yx);
    let colour = sharp((bent * 0.5 + 0.5) * size, scale, size, vec2(scale.x * 0.7, 1.5));

    // Scan lines follow the window's rows and fade at small scales, where they would beat against them.
    let depth = 0.45 * clamp(scale.y - 1.0, 0.0, 1.0);
    let line = 1.0 - depth * (0.5 + 0.5 * cos((share.y * size.y - 0.5 / scale.y) * 6.2831853));
    let grille = select(vec3(0.88), vec3(1.14), vec3(u32(pixel.x) % 3u) == vec3(0u, 1u, 2u));
    let corners = 1.0 - 0.18 * dot(centred, centred);
    let inside = clamp((1.0 - abs(bent)) * place.zw * 0.5, vec2(0.0), vec2(1.0));

    // These scale the light, and the colour is stored as roughly its 2.2nd root.
    let light = line * grille * corners * inside.x * inside.y * (1.1 + depth * 0.5);
    return vec4(colour * pow(light, vec3(1.0 / 2.2)), 1.0);
}
