; Koi Pond: the fish gather round the pointer, and a click drops food.
; There is no picture of a fish. Each is a chain of joints, drawn as soft discs.

#const FINE = 64                ; positions are in these parts of a pixel
#const UNIT = 1024              ; the length of a heading
#const LINK = 6 * FINE          ; from one joint to the next
#const JOINTS = 9
#const CRUMBS = 6
#const RIPPLES = 5
#const RIPPLE_FRAMES = 48

; discs.png has a row for each colour, with a disc of every size. A fish is a colour for each disc.
#const PAINTS = "wokgsf"        ; white, orange, black, gold, shadow, fin
#const FISH = ["ooowwwwoooowww", "gggggggggggggg", "wwoowwkkwwoowk", "oooooooooooooo", "wowwwwwwkwwwww", "kkkooookkkoook"]
#const GIRTH = [8 10 11 12 12 12 11 10 9 8 7 6 5 4]
#const COUNT = length(FISH)

; Registers with fixed numbers are easy to watch in the debugger.
#const dropped = $1
#const eaten = $2

#var time, seed, pointer_x, pointer_y, interest, was_down, next_ripple, n
#array joint_x COUNT * JOINTS
#array joint_y COUNT * JOINTS
#array heading_x COUNT
#array heading_y COUNT
#array pace COUNT
#array crumb_x CRUMBS           ; 0 where there is none
#array crumb_y CRUMBS
#array ripple_x RIPPLES
#array ripple_y RIPPLES
#array ripple_left RIPPLES      ; frames

#const SWAY = [sin(step, 32, 64) for step in 0..32]

#include "drawing.asm"

; What a fish is after, and how keenly.
#var goal_x, goal_y, wanted_pace

#macro swim fish
    #const head = fish * JOINTS
    #const x = joint_x[head]
    #const y = joint_y[head]
    #const along_x = heading_x[fish]
    #const along_y = heading_y[fish]

    choose_goal fish, x, y
    ; The cross product says on which side the goal lies. The sway makes the body ripple.
    turn = clamp((along_x * (goal_y - y) - along_y * (goal_x - x)) / (UNIT * 16), -pace[fish], pace[fish]) * 3 / 4
    turn += SWAY[(time * 2 / 3 + 11 * fish) % 32] * 3 / 4
    along_x -= along_y * turn / UNIT
    along_y += along_x * turn / UNIT
    ; One round of Newton's method brings the heading back to its length.
    size = ((along_x * along_x + along_y * along_y) / UNIT + UNIT) / 2
    along_x = along_x * UNIT / size
    along_y = along_y * UNIT / size

    pace[fish] += clamp(wanted_pace - pace[fish], -1, 2)
    x += along_x * pace[fish] / UNIT
    y += along_y * pace[fish] / UNIT

    ; Each joint is pulled to one link's length from the one before.
    #for joint in head + 1..head + JOINTS
        gap_x = joint_x[joint] - joint_x[joint - 1]
        gap_y = joint_y[joint] - joint_y[joint - 1]
        size = ((gap_x * gap_x + gap_y * gap_y) / LINK + LINK) / 2
        joint_x[joint] = joint_x[joint - 1] + gap_x * LINK / size
        joint_y[joint] = joint_y[joint - 1] + gap_y * LINK / size
    #end
#end
#var turn, size, gap_x, gap_y

    #for fish in 0..COUNT
        heading_x[fish] = -sin(fish, COUNT, UNIT)
        heading_y[fish] = cos(fish, COUNT, UNIT)
        #for joint in 0..JOINTS
            joint_x[fish * JOINTS + joint] = 128 * FINE + cos(fish, COUNT, 70 * FINE) + sin(fish, COUNT, joint * LINK)
            joint_y[fish * JOINTS + joint] = 128 * FINE + sin(fish, COUNT, 70 * FINE) - cos(fish, COUNT, joint * LINK)
        #end
    #end

    while 1
        read_mouse
        #for fish in 0..COUNT
            swim fish
        #end
        if time % 150 == 20
            seed = (seed * 75 + 74) % 65537
            ripple 20 + seed % 215, 20 + seed / 215 % 215
        endif
        draw_pond
        OutputDraw
        Wait 1 60
        time += 1
    endwhile

proc read_mouse
    #var x, y, clicked
    mx x
    my y
    interest = x != pointer_x || y != pointer_y ? 240 : max(interest - 1, 0)
    pointer_x = x
    pointer_y = y
    ; `cmx` leaves its register alone unless the button is down.
    clicked = -1
    cmx clicked
    if clicked >= 0 && !was_down
        crumb_x[dropped % CRUMBS] = x * FINE + 1
        crumb_y[dropped % CRUMBS] = y * FINE
        dropped += 1
        ripple x, y
    endif
    was_down = clicked >= 0
endproc

proc ripple(x, y)
    next_ripple = (next_ripple + 1) % RIPPLES
    ripple_x[next_ripple] = x
    ripple_y[next_ripple] = y
    ripple_left[next_ripple] = RIPPLE_FRAMES
endproc

; The nearest food, or else a place near a pointer that has moved lately, or else anywhere.
proc choose_goal(fish, x, y)
    #var nearest, distance, whim
    whim = (time + 97 * fish) / 200 * 7 + 31 * fish
    whim = whim % 1000 * (whim % 977) * 53 % 30011
    goal_x = (30 + whim % 195) * FINE
    goal_y = (30 + whim / 7 % 195) * FINE
    wanted_pace = 30 + 3 * fish
    if interest > 0
        goal_x = (pointer_x + whim % 61 - 30) * FINE
        goal_y = (pointer_y + whim / 61 % 61 - 30) * FINE
        wanted_pace += 18
    endif
    nearest = 999 * FINE
    for n in 0..CRUMBS
        continue if crumb_x[n] == 0
        distance = abs(crumb_x[n] - x) + abs(crumb_y[n] - y)
        if distance < 9 * FINE
            ripple crumb_x[n] / FINE, crumb_y[n] / FINE
            crumb_x[n] = 0
            eaten += 1
        elif distance < nearest
            nearest = distance
            goal_x = crumb_x[n]
            goal_y = crumb_y[n]
        endif
    endfor
    wanted_pace = 96 + 4 * fish if nearest < 999 * FINE
endproc
