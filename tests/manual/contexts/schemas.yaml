article: {type: object, required: [id, title]}
