#const steps = 32
#const swing(n) = sin(n, steps, 20)             ; a function
#const wave = [swing(n) for n in 0..steps]      ; a table, worked out by the assembler

#macro print numbers
    #for number in numbers
        $1 = number
        Echo $1
    #end
#end

print wave
#var x, y
#const ball = [0, 0, 16, 16]        ; where it is in the bitmap

while 1
    x += 2 if buttons & buttons.right
    x = clamp(x, 0, 239)
    y = (y + 1) % 255
    Draw 0 0 255 255  254 254 1 1
    Draw x y 16 16 ball
    OutputDraw
    Wait 1 60
endwhile
