import { ref } from 'vue'
import { useStateEffect } from 'vue-lifetimes'

export const useDraft = useStateEffect(() => ({ text: ref('') }), {
  name: 'draft',
  destroy: 'custom',
})
