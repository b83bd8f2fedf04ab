NAME core
OBJSENSE
    MAX
ROWS
 N objective
 L wood
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x objective 1
 x wood 2
 MARKER 'MARKER' 'INTEND'
 MARKER 'MARKER' 'INTORG'
 y objective 1
 y wood 2
 MARKER 'MARKER' 'INTEND'
 z wood -1
RHS
 RHS objective -10
 RHS wood 3
BOUNDS
 MI BOUND x
 PL BOUND x
 MI BOUND y
 PL BOUND y
 MI BOUND z
 UP BOUND z 2
ENDATA
