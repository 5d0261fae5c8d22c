; Everything that Koi Pond shows, from the bottom up. The images' alpha becomes the mask.

#const CELL = 14                ; of discs.png
#const paint_row(paint, row) = PAINTS[row] == paint ? row : paint_row(paint, row + 1)

#macro disc x, y, paint, size
    #const source = [discs.x + CELL * (size - 1), discs.y + CELL * paint_row(paint, 0), CELL, CELL]
    Draw x / FINE - CELL / 2, y / FINE - CELL / 2, CELL, CELL, source
#end

; Two discs, one to each side of a joint. `spread` is in tenths of a link.
#macro pair joint, spread, paint, size
    #const side_x = (joint_y[joint + 1] - joint_y[joint]) * spread / 10
    #const side_y = (joint_x[joint] - joint_x[joint + 1]) * spread / 10
    disc joint_x[joint] + side_x, joint_y[joint] + side_y, paint, size
    disc joint_x[joint] - side_x, joint_y[joint] - side_y, paint, size
#end

; The body has a disc on each joint and one between each two.
#const between(joints, head, half) = (joints[head + half / 2] + joints[head + (half + 1) / 2]) / 2

#macro draw_shadow head
    #for joint in 0..JOINTS - 2
        disc joint_x[head + joint] + 5 * FINE, joint_y[head + joint] + 9 * FINE, 's', GIRTH[2 * joint] + 1
    #end
#end

#macro draw_fish head, paints
    pair head + 2, 14, 'f', 7
    pair head + 2, 20, 'f', 5
    pair head + 4, 10, 'f', 4
    pair head + JOINTS - 2, 3, 'f', 6
    #const tail = head + JOINTS - 1
    disc joint_x[tail], joint_y[tail], 'f', 9
    #for step in 0..length(GIRTH)
        #const half = length(GIRTH) - 1 - step
        disc between(joint_x, head, half), between(joint_y, head, half), paints[half], GIRTH[half]
    #end
    pair head, 6, 'k', 2
#end

#macro float x, y, phase, source
    Draw x + SWAY[(time / 16 + phase) % 32] / 40, y + SWAY[(time / 23 + phase) % 32] / 40, source[2], source[3], source
#end

proc draw_pond
    #var x, y, stage
    Draw 0 0 255 255  bed.x bed.y bed.width bed.height
    #for fish in 0..COUNT
        draw_shadow fish * JOINTS
    #end
    #for fish in 0..COUNT
        draw_fish fish * JOINTS, FISH[fish]
    #end

    for n in 0..CRUMBS
        disc crumb_x[n], crumb_y[n], 'g', 4 if crumb_x[n] > 0
    endfor

    ; A ripple is a ring that is drawn ever larger, from ever fainter pictures.
    for n in 0..RIPPLES
        continue if ripple_left[n] == 0
        stage = (RIPPLE_FRAMES - ripple_left[n]) / 2
        ripple_left[n] -= 1
        x = ripple_x[n]
        y = ripple_y[n]
        #for shown in 0..RIPPLE_FRAMES / 2
            #const radius = 4 + shown
            #const source = [rings.x + rings.height * (shown * 8 / RIPPLE_FRAMES), rings.y, rings.height, rings.height]
            Draw x - radius, y - radius, 2 * radius, 2 * radius, source if stage == shown
        #end
    endfor

    #const LILY = [lily.x, lily.y, lily.width, lily.height]
    #const LOTUS = [lotus.x, lotus.y, lotus.width, lotus.height]
    float 2, 8, 0, LILY
    float 34, -14, 9, LOTUS
    float 196, 186, 17, LOTUS
    float 160, 214, 5, LILY
    float 214, 40, 24, LILY
    float 10, 200, 13, LILY
    disc pointer_x * FINE, pointer_y * FINE, 'f', 5 if interest > 0
endproc
