; Everything that Pearl Diver shows. The manifest packs the images into the one bitmap, and their
; alpha becomes the mask, so soft edges and beams of light cost nothing.

; A rectangle of the bitmap: the nth of `count` frames that lie side by side in an image.
#const frame(x, y, width, height, count, n) = [x + n * width / count, y, width / count, height]
#const SUBMARINE = [frame(submarine.x, submarine.y, submarine.width, submarine.height, 2, n) for n in 0..2]
#const BEAM = [frame(beam.x, beam.y, beam.width, beam.height, 2, n) for n in 0..2]
#const JELLYFISH = [frame(jellyfish.x, jellyfish.y, jellyfish.width, jellyfish.height, 4, n) for n in 0..4]
#const FISH = [frame(fish.x, fish.y, fish.width, fish.height, 2, n) for n in 0..2]
#const WEED = [frame(weed.x, weed.y, weed.width, weed.height, 4, n) for n in 0..4]
#const THINGS = [frame(things.x, things.y, things.width, things.height, 4, n) for n in 0..4]
#const CLAM = THINGS[0]
#const PEARL = THINGS[1]
#const BUBBLE = THINGS[2]
#const HEART = THINGS[3]
#const BOAT = [boat.x, boat.y, boat.width, boat.height]
#const LOGO = [logo.x, logo.y, logo.width, logo.height]

; The font has 32 letters to a row, from the blank on, and ends in three plain colours.
#const letter(code) = [font.x + code % 32 * 6, font.y + (code / 32 - 1) * 8, 6, 8]
#const SHADE = letter(']')
#const AIR_COLOUR = letter('^')
#const ALARM_COLOUR = letter('_')

#macro sprite x, y, source
    Draw x - source[2] / 2, y - source[3] / 2, source[2], source[3], source
#end

; `Draw` takes its source as fixed numbers, so there is one `Draw` for each frame.
#macro animated x, y, frames, shown
    #for n in 0..length(frames)
        sprite x, y, frames[n] if shown == n
    #end
#end

#macro text x, y, scale, words
    #for n in 0..length(words)
        Draw x + 6 * scale * n, y, 6 * scale, 8 * scale, letter(words[n])
    #end
#end

#macro centred y, scale, words
    text 128 - 3 * scale * length(words), y, scale, words
#end

proc show
    OutputDraw
    Wait 1 60
    time += 1
endproc

; Writes a number leftward from `right`.
proc draw_number(right, top, number)
    while 1
        right -= 6
        #for digit in 0..10
            Draw right, top, 6, 8, letter('0' + digit) if number % 10 == digit
        #end
        number /= 10
        return if number == 0
    endwhile
endproc

proc draw_sea
    #var at_x, at_y
    Draw 0 0 255 255  water.x water.y water.width water.height
    Draw BOB[time / 12 % 32] - 4, 44, 255, 170, rays.x rays.y rays.width rays.height
    for n in 0..10
        sprite n * 53 % 255 + BOB[(time / 4 + 5 * n) % 32] / 3, 250 - (time * (2 + n % 3) / 6 + 71 * n) % 200, BUBBLE
    endfor
    Draw 0, 255 - sea_bed.height, 255, sea_bed.height, sea_bed.x sea_bed.y sea_bed.width sea_bed.height
    for n in 0..6
        at_x = 12 + 46 * n
        at_y = 220 + n * 5 % 9
        animated at_x, at_y, WEED, (time / 14 + n) % 4
    endfor
    sprite 127, 33 + BOB[time / 4 % 32] / 5, BOAT
    for n in 0..5
        Draw 64 * n - time / 3 % 64, 39, waves.width, waves.height, waves.x waves.y waves.width waves.height
    endfor
    for n in 0..creatures
        at_x = creature_x[n] / FINE
        at_y = creature_y(n)
        if n % 2
            animated at_x, at_y, FISH, creature_speed[n] < 0
        else
            animated at_x, at_y, JELLYFISH, (time / 10 + n) % 4
        endif
    endfor
endproc

proc draw_submarine(at_x, at_y)
    animated at_x + (faces_left ? -39 : 39), at_y + 2, BEAM, faces_left if at_y > SURFACE / FINE + 12
    animated at_x, at_y, SUBMARINE, faces_left
endproc

proc draw_title
    sprite 127, 92, LOGO
    faces_left = 0
    draw_submarine 116, 150 + BOB[time / 4 % 32] / 2
    centred 180, 1, "BRING THE PEARLS TO THE BOAT"
    if best > 0
        Draw 0 0 255 12 SHADE
        text 98, 2, 1, "BEST"
        draw_number 158, 2, best
    endif
endproc

proc draw_status
    Draw 0 0 255 12 SHADE
    for n in 0..lives
        sprite 8 + 10 * n, 6, HEART
    endfor
    text 42, 2, 1, "AIR"
    for n in 0..(air * 40 + FULL_AIR - 1) / FULL_AIR
        Draw 63 + n, 3, 1, 6, AIR_COLOUR
        Draw 63 + n, 3, 1, 6, ALARM_COLOUR if air < FULL_AIR / 3
    endfor
    for n in 0..pearls
        sprite 116 + 11 * n, 6, PEARL
    endfor
    text 156, 2, 1, "LEVEL"
    draw_number 201, 2, level
    draw_number 252, 2, score
endproc

proc draw_game
    draw_sea
    sprite clam_x / FINE, 236, CLAM
    if has_pearl
        sprite x / FINE, y / FINE + 13, PEARL
    else
        sprite clam_x / FINE, 237, PEARL
    endif
    draw_submarine x / FINE, y / FINE if shield == 0 || time % 16 < 12
    draw_status
endproc
