; Walk with the arrows, or click. Each variable is one of the registers.

#const SIZE = 48
#var x, y

    x = 100
    y = 100

frame:
    x -= 2 if buttons & buttons.left
    x += 2 if buttons & buttons.right
    y -= 2 if buttons & buttons.up
    y += 2 if buttons & buttons.down
    cmx x ; these two change nothing unless the mouse button is down
    cmy y

    ; Draw scales: where and how large on the screen, then in the bitmap.
    ; The bitmap's last pixel is unused and so black: it clears the screen.
    Draw 0 0 255 255 254 254 1 1
    vDraw x y SIZE SIZE hero.x hero.y hero.width hero.height
    OutputDraw

    Wait 1 60
    goto frame
