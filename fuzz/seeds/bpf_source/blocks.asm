#var i
#array a 3
for i in 0..3
a[i] += i % 2 ? -i : abs(i) >> 1
p i if i & 1
endfor
proc p(n)
if n == 1
zbPtrTo n 0 l
elif n
return
endif
l: Echo n
endproc
#mask 0 0 0xFFFFFF
