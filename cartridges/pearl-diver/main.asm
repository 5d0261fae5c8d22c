; Pearl Diver: fetch pearls from the sea bed to the boat, and mind the air.
; Positions and speeds are in sixteenths of a pixel, and a position is that of a thing's middle.

#const FINE = 16
#const SURFACE = 44 * FINE
#const SEA_BED = 228 * FINE
#const FULL_AIR = 600           ; frames
#const PEARLS_A_LEVEL = 3
#const MOST_CREATURES = 9
#const LANES = [130 90 170 110 190 150 74 120 180]

; Registers with fixed numbers are easy to watch in the debugger.
#const score = $1
#const level = $2
#const lives = $3
#const x = $4
#const y = $5
#const clam_x = $6
#const has_pearl = $7

#var best, pearls, air, speed_x, speed_y, faces_left, shield, time, seed, creatures, n
#array creature_x MOST_CREATURES
#array creature_speed MOST_CREATURES

; Even creatures are jellyfish, which bob. Odd ones are fish, which are faster.
#const BOB = [sin(step, 32, 7) for step in 0..32]
#const creature_y(n) = LANES[n] + (n % 2 ? 0 : BOB[(time / 5 + 9 * n) % 32])
#const held(button) = (buttons & button) > 0

#include "drawing.asm"

title:
    level = 1
    begin_level
    wait_for_start 0
    score = 0
    lives = 3
    begin_level

    while lives > 0
        steer
        move_creatures
        breathe
        gather
        draw_game
        show
        lose_life if air < 1
    endwhile
    best = max(best, score)
    wait_for_start 1
    goto title

; Waits for a fresh press, behind the title or the words "game over".
proc wait_for_start(is_over)
    #var was_released
    was_released = 0
    while 1
        move_creatures
        draw_sea
        if is_over
            draw_status
            centred 110, 2, "GAME OVER"
        else
            draw_title
        endif
        centred 196, 1, "PRESS Z OR ENTER" if time % 64 < 48
        show
        if !held(buttons.z + buttons.enter)
            was_released = 1
        elif was_released
            return
        endif
    endwhile
endproc

; A small generator, so that nothing overflows. It leaves a number below 65537 in `seed`.
proc shuffle
    seed = (seed * 75 + 74 + time % 7) % 65537
endproc

proc begin_level
    pearls = 0
    creatures = min(level + 3, MOST_CREATURES)
    for n in 0..creatures
        shuffle
        creature_x[n] = seed % (255 * FINE)
        creature_speed[n] = (seed % 4 + (n % 2 ? 9 + 2 * level : 3 + level)) * (n / 2 % 2 ? -1 : 1)
    endfor
    place_clam
    launch
endproc

proc place_clam
    shuffle
    clam_x = (20 + (clam_x / FINE + 30 + seed % 110) % 215) * FINE
endproc

proc launch
    x = 160 * FINE
    y = SURFACE
    speed_x = 0
    speed_y = 0
    has_pearl = 0
    air = FULL_AIR
    shield = 60
endproc

proc steer
    #var thrust
    thrust = held(buttons.z) && y > SURFACE ? 4 : 3
    air -= 1 if thrust > 3
    faces_left = 1 if held(buttons.left)
    faces_left = 0 if held(buttons.right)
    ; The water takes a sixteenth of the speed in each frame.
    speed_x = (speed_x + thrust * (held(buttons.right) - held(buttons.left))) * 15 / 16
    speed_y = (speed_y + thrust * (held(buttons.down) - held(buttons.up))) * 15 / 16
    x = clamp(x + speed_x, 14 * FINE, 241 * FINE)
    y = clamp(y + speed_y, SURFACE, SEA_BED)
endproc

proc move_creatures
    for n in 0..creatures
        creature_x[n] = (creature_x[n] + creature_speed[n] + 16 * FINE) % (287 * FINE) - 16 * FINE
    endfor
endproc

; A sting lets all the air out.
proc breathe
    air = y < SURFACE + 4 * FINE ? min(air + 8, FULL_AIR) : air - 1
    if shield > 0
        shield -= 1
        return
    endif
    for n in 0..creatures
        air = 0 if abs(creature_x[n] - x) < 17 * FINE && abs(creature_y(n) * FINE - y) < 13 * FINE
    endfor
endproc

proc gather
    if !has_pearl
        has_pearl = y > SEA_BED - 10 * FINE && abs(x - clam_x) < 14 * FINE
    elif y < SURFACE + 4 * FINE && abs(x - 127 * FINE) < 42 * FINE
        has_pearl = 0
        pearls += 1
        score = min(score + 100 * level + air / 30 * 5, 99999)
        place_clam
        next_level if pearls == PEARLS_A_LEVEL
    endif
endproc

proc next_level
    #var pause
    level = min(level + 1, 99)
    for pause in 0..100
        draw_game
        centred 104, 2, "A FINE CATCH!"
        centred 128, 1, "THE SEA GROWS BUSIER"
        show
    endfor
    begin_level
endproc

; The wreck drifts to the surface.
proc lose_life
    lives -= 1
    has_pearl = 0
    shield = 1
    while y > SURFACE
        y -= FINE
        move_creatures
        draw_game
        sprite x / FINE + BOB[time % 32], y / FINE + 16, BUBBLE
        centred 120, 2, "AIR LOST!"
        show
    endwhile
    launch
endproc
