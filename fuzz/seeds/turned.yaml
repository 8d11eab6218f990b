image: /srv/maps/lab.pgm
mode: scale
resolution: 0.200000003
origin: [-12.199999809265137, 4, 1.57]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.25
