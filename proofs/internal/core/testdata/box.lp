Maximize
 objective: + 1 x + 1 y + 10
Subject To
 wood: + 2 x + 2 y - 1 z <= 3
Bounds
 -inf <= x <= +inf
 -inf <= y <= +inf
 -inf <= z <= 2
General
 x
 y
End
