design: {type: mast, monitoring: [0.5, 0.75, 1]}
estimates: {positive: [0.7, 0.5, 0.98], negative: [0.9, 0.7, 1.16]}
look: {planned: {positive: 160, negative: 400}, reached: {positive: 160, negative: 400}, last: true}
