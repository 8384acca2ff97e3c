import { ref } from 'vue'
import { defineShared } from 'vue-lifetimes'

/** A message above the page. It has no label, so it lasts through a logout. */
export const useNotice = defineShared(() => ref(''))
